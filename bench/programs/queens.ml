let rec safe column distance = function
  | [] -> true
  | queen :: others ->
    column <> queen && column <> queen + distance && column <> queen - distance && safe column (distance + 1) others

let rec placements size rows =
  if rows = 0 then [ [] ]
  else
    let rec extend others column =
      if column > size then []
      else if safe column 1 others then (column :: others) :: extend others (column + 1)
      else extend others (column + 1)
    in
    List.concat_map (fun others -> extend others 1) (placements size (rows - 1))

let size = if Array.length Sys.argv = 2 then int_of_string Sys.argv.(1) else 13

let () = Printf.printf "%d\n" (List.length (placements size (size - 3)))
