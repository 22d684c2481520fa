let rec nfib n = if n < 2 then 1 else nfib (n - 1) + nfib (n - 2) + 1

let size = if Array.length Sys.argv = 2 then int_of_string Sys.argv.(1) else 40

let () = Printf.printf "%d\n" (nfib size)
