let tabulate size (f : int -> int -> int) = Array.init (size * size) (fun i -> f (i / size) (i mod size))

let minor size matrix skipped =
  tabulate (size - 1) (fun row column -> matrix.((row + 1) * size + (if column < skipped then column else column + 1)))

let sum_over first last f =
  let rec add total i = if i > last then total else add (total + f i) (i + 1) in
  add 0 first

let rec determinant size matrix =
  if size = 1 then matrix.(0)
  else
    sum_over 0 (size - 1) (fun column ->
      (if column land 1 = 1 then -1 else 1) * matrix.(column) * determinant (size - 1) (minor size matrix column))

let random seed = 16807 * seed mod 2147483647

let entry seed row column = random (random (seed + row * row * 31 + column * column * column * (row + 7))) mod 19 - 9

let () = Printf.printf "%d\n" (sum_over 1 10 (fun seed -> determinant 9 (tabulate 9 (entry seed))))
