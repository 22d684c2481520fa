-- The world outside the program: its arguments and environment, files, and the terminal.
module
export argv, envp, getenv, progname, getwd, read,
       TOSTDERR, TOSTDOUT, TOFILE, TOFILEA, CFLUSH, CCOOKED, CCBREAK, CUNBUFF, CHIATON, CMHIATON, CDELAY, HIATON,
       stofile, stofilea, tofile, hiatonic, mhiatonic, delay,
       Clear, MoveTo;

-- The process

rec argv = $arguments
and envp = $environment
and progname = $programName
and getwd = $workingDirectory

and getenv name = assocdef name (mapsnd Yes (map (splitat '=') envp)) (No "")

and read name =
    case openfile name in Yes contents : contents || No reason : fail ("cannot read '" @ name @ "': " @ reason) end

-- Characters with negative codes are not written: they steer the output that follows them.

and TOSTDERR = chr (-254)
and TOSTDOUT = chr (-255)
and TOFILE = chr (-256)
and TOFILEA = chr (-257)
and CFLUSH = chr (-258)
and CCOOKED = chr (-259)
and CCBREAK = chr (-260)
and CHIATON = chr (-261)
and CUNBUFF = chr (-262)
and CMHIATON = chr (-264)
and CDELAY = chr (-265)

-- This one travels the other way: it appears in the input when a read times out.
and HIATON = chr (-268)

and stofile name = TOFILE . (name @ "\n")
and stofilea name = TOFILEA . (name @ "\n")
and tofile name = stofile name

and hiatonic milliseconds = [CHIATON; chr milliseconds]
and mhiatonic milliseconds = [CMHIATON; chr milliseconds]
and delay milliseconds = [CDELAY; chr milliseconds]

-- ANSI terminals. The top left corner is column 0 of row 0.

and Clear = "\e[H\e[2J"
and MoveTo column row = "\e[" @ itos (row + 1) @ ";" @ itos (column + 1) @ "H"
end
