# Completion of dslist for bash. The program prints one candidate a line, then a colon and
# the sum of 1 (error), 4 (no files) and 16 (folders only).

_dslist() {
	local line=${COMP_LINE:0:COMP_POINT} variable='^\$\{?([A-Za-z_][A-Za-z0-9_]*)\}?'
	local words=() word='' quote='' char i

	# COMP_WORDS keeps quotes and splits at = and @, so split the line afresh. Nothing in it is run.
	for ((i = 0; i < ${#line}; i++)); do
		char=${line:i:1}
		if [[ $char == "$quote" ]]; then
			quote=''
		elif [[ $quote == \' ]]; then
			word+=$char
		elif [[ $char == \\ ]]; then
			i=$((i + 1))
			word+=${line:i:1}
		elif [[ ${line:i} =~ $variable ]]; then
			word+=${!BASH_REMATCH[1]-}
			i=$((i + ${#BASH_REMATCH[0]} - 1))
		elif [[ $quote ]]; then
			word+=$char
		elif [[ $char == [\'\"] ]]; then
			quote=$char
		elif [[ $char == [[:space:]] ]]; then
			[[ $word ]] && words+=("$word")
			word=''
		elif [[ -z $word && ${line:i:2} == \~/ ]]; then
			word=$HOME
		else
			word+=$char
		fi
	done

	local reply candidate
	COMPREPLY=()
	reply=$("${words[0]}" __completeNoDesc "${words[@]:1}" "$word" 2>/dev/null) || return
	local directive=${reply##*:}
	[[ $word == -*=* ]] && word=${word#*=}
	local kept=${word%"${2//\\/}"} # Readline replaces only the end of the word.
	while IFS= read -r candidate; do
		[[ $candidate && $candidate == "$word"* ]] || continue
		candidate=${candidate#"$kept"}
		case $quote in
		'') printf -v candidate %q "$candidate" ;;
		\") candidate=${candidate//\$/\\\$} ;;
		esac
		COMPREPLY+=("$candidate")
	done <<<"${reply%:*}"

	# The bash 3 of macOS has no compopt, and offers files wherever there is no candidate.
	if ((directive & 21)); then compopt +o default 2>/dev/null; fi
	if ((directive & 16)); then compopt -o dirnames 2>/dev/null; fi
	return 0
}

complete -o default -F _dslist dslist
