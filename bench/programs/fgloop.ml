let rec f n u v =
  if n <= 1 then u + v
  else
    let rec g w z = if w > v then g (w - 1) z else f (n - 1) u v in
    g u v

let () = Printf.printf "%d\n" (f 250000000 9 1)
