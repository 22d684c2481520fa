# The interactive loop. libedit and what it needs are linked statically, so that no other command pays to load them.
foreach(library edit tinfo bsd md)
    find_library(ARCHIVE_OF_${library} lib${library}.a REQUIRED)
    list(APPEND line_editing ${ARCHIVE_OF_${library}})
endforeach()
lazuli_shell(repl USES ${line_editing})
