#compdef dslist
# Completion of dslist for zsh. The program prints one candidate a line, then a colon and
# the sum of 1 (error), 4 (no files) and 16 (folders only).

_dslist() {
	local word
	local -a before lines candidates
	for word in "${(@)words[1,CURRENT-1]}"; do
		word=${word/#\~\//\$HOME/}
		# Expand variables, but run nothing.
		if [[ $word == (\"|)\$* && $word != *[\(\`]* ]]; then
			before+=("${(e)${(Q)word}}")
		else
			before+=("${(Q)word}")
		fi
	done
	lines=("${(@f)$("$before[1]" __complete "${(@)before[2,-1]}" "$PREFIX" 2>/dev/null)}")
	local -i directive=${lines[-1]#:}
	candidates=(${${lines[1,-2]//:/\\:}/$'\t'/:})
	compset -P '-*='
	if ((directive & 16)); then
		_files -/
	else
		_describe dslist candidates || { ((!(directive & 5))) && _files; }
	fi
}

if [[ $funcstack[1] == _dslist ]]; then
	_dslist "$@"
else
	compdef _dslist dslist
fi
