# Completion of dslist for fish. The program prints one candidate a line, then a colon and
# the sum of 1 (error), 4 (no files) and 16 (folders only).

function __dslist_complete
    set -l before (commandline -opc | string replace -r '^(~|\$HOME)/' "$HOME/")
    set -l word (commandline -ct)
    set -l program $before[1]
    set -e before[1]
    set -l lines ($program __complete $before "$word" 2>/dev/null); or return
    set -l directive (string sub -s 2 -- $lines[-1])
    set -e lines[-1]
    set -l flag (string match -r -- '^-[^=]*=' "$word")
    for line in $lines
        printf '%s\n' "$flag$line"
    end
    switch $directive
        case 0
            __fish_complete_path "$word"
        case 16
            __fish_complete_directories "$word"
    end
end

complete -c dslist -e
complete -c dslist -f -a '(__dslist_complete)'
