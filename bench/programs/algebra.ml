type term = Number of int | X | Y | Plus of term * term | Product of term * term | Power of term * int

let rec equal s t =
  match s, t with
  | Number a, Number b -> a = b
  | X, X | Y, Y -> true
  | Plus (a, b), Plus (c, d) | Product (a, b), Product (c, d) -> equal a c && equal b d
  | Power (a, m), Power (b, n) -> equal a b && m = n
  | _ -> false

let modulus = 1000003

let power a n =
  match a, n with
  | _, 0 -> Number 1
  | _, 1 -> a
  | Power (a, m), _ -> Power (a, m * n)
  | _ -> Power (a, n)

let rec times a b =
  match a, b with
  | Number a, Number b -> Number (a * b mod modulus)
  | Number 0, _ -> Number 0
  | Number 1, _ -> b
  | Number a, Product (Number b, c) -> times (Number (a * b mod modulus)) c
  | _, Number _ -> times b a
  | _ -> if equal a b then power a 2 else Product (a, b)

let plus a b =
  match a, b with
  | Number a, Number b -> Number ((a + b) mod modulus)
  | Number 0, _ -> b
  | _, Number 0 -> a
  | _ -> if equal a b then times (Number 2) a else Plus (a, b)

let rec derive by = function
  | Number _ -> Number 0
  | Plus (a, b) -> plus (derive by a) (derive by b)
  | Product (a, b) -> plus (times (derive by a) b) (times a (derive by b))
  | Power (a, n) -> times (times (Number n) (power a (n - 1))) (derive by a)
  | variable -> Number (if equal variable by then 1 else 0)

type monomial = Monomial of int * int * int

let rec add p q =
  match p, q with
  | [], _ -> q
  | _, [] -> p
  | (Monomial (a, i, j) as m) :: ms, (Monomial (b, k, l) as n) :: ns ->
    if i < k || (i = k && j < l) then m :: add ms q
    else if i = k && j = l then Monomial ((a + b) mod modulus, i, j) :: add ms ns
    else n :: add p ns

let scale (Monomial (a, i, j)) p = List.map (fun (Monomial (b, k, l)) -> Monomial (a * b mod modulus, i + k, j + l)) p

let multiply p q = List.fold_right (fun m rest -> add (scale m q) rest) p []

let rec raise_to p n = if n = 0 then [ Monomial (1, 0, 0) ] else multiply p (raise_to p (n - 1))

let rec expand = function
  | Number n -> [ Monomial (n, 0, 0) ]
  | X -> [ Monomial (1, 1, 0) ]
  | Y -> [ Monomial (1, 0, 1) ]
  | Plus (a, b) -> add (expand a) (expand b)
  | Product (a, b) -> multiply (expand a) (expand b)
  | Power (a, n) -> raise_to (expand a) n

let rec size = function
  | Plus (a, b) | Product (a, b) -> 1 + size a + size b
  | Power (a, _) -> 1 + size a
  | _ -> 1

let formula n =
  times
    (power (plus (times X Y) (Number n)) 4)
    (times (power (plus (power X 2) (plus Y (Number 1))) 3) (power (plus X (times (Number n) Y)) 3))

let rec derivatives n term = if n = 0 then term else derivatives (n - 1) (derive (if n land 1 = 1 then X else Y) term)

let fingerprint p = List.fold_left (fun total (Monomial (a, i, j)) -> total + a * (i + 2 * j + 1)) 0 p mod modulus

let score term = size (derivatives 9 term) + fingerprint (expand (derivatives 6 term))

let sum_over first last f = List.fold_left ( + ) 0 (List.init (last - first + 1) (fun i -> f (first + i)))

let () = Printf.printf "%d\n" (sum_over 2 30 (fun n -> score (formula n)))
