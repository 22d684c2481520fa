let rec ackermann m n =
  match m, n with
  | 0, _ -> n + 1
  | _, 0 -> ackermann (m - 1) 1
  | _ -> ackermann (m - 1) (ackermann m (n - 1))

let () = Printf.printf "%d\n" (ackermann 3 11)
