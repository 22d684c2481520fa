type operator = Add | Subtract | Multiply | Divide | Remainder | Less | Equal

type expression = Constant of int | Variable of string | Binary of operator * expression * expression

type statement =
  | Assign of string * expression
  | Block of statement list
  | If of expression * statement * statement
  | While of expression * statement

type store = Empty | Bound of string * int * store

type machine = { store : store; steps : int }

let return x machine = x, machine

let ( >>= ) action next machine =
  let x, after = action machine in
  next x after

let gets f machine = f machine, machine

let modify f machine = (), f machine

let rec for_each action = function
  | [] -> return ()
  | x :: xs -> action x >>= fun () -> for_each action xs

let rec look_up name = function
  | Empty -> failwith ("unbound variable " ^ name)
  | Bound (key, value, rest) -> if String.equal key name then value else look_up name rest

let rec update name value = function
  | Empty -> Bound (name, value, Empty)
  | Bound (key, old, rest) ->
    if String.equal key name then Bound (key, value, rest) else Bound (key, old, update name value rest)

let fetch name = gets (fun machine -> look_up name machine.store)

let assign name value = modify (fun machine -> { machine with store = update name value machine.store })

let tick = modify (fun machine -> { machine with steps = machine.steps + 1 })

let operate operator a b =
  match operator with
  | Add -> a + b
  | Subtract -> a - b
  | Multiply -> a * b
  | Divide -> a / b
  | Remainder -> a mod b
  | Less -> if a < b then 1 else 0
  | Equal -> if a = b then 1 else 0

let rec evaluate = function
  | Constant n -> return n
  | Variable name -> fetch name
  | Binary (operator, left, right) ->
    evaluate left >>= fun a ->
    evaluate right >>= fun b ->
    return (operate operator a b)

let rec execute = function
  | Assign (name, expression) -> tick >>= fun () -> evaluate expression >>= assign name
  | Block statements -> for_each execute statements
  | If (condition, yes, no) ->
    tick >>= fun () ->
    evaluate condition >>= fun test ->
    execute (if test <> 0 then yes else no)
  | While (condition, body) as loop ->
    tick >>= fun () ->
    evaluate condition >>= fun test ->
    if test <> 0 then execute body >>= fun () -> execute loop else return ()

let increment name = Assign (name, Binary (Add, Variable name, Constant 1))

let collatz limit =
  Block [
    Assign ("longest", Constant 0);
    Assign ("start", Constant 1);
    While (Binary (Less, Variable "start", Constant limit), Block [
      Assign ("n", Variable "start");
      Assign ("length", Constant 1);
      While (Binary (Less, Constant 1, Variable "n"), Block [
        If (Binary (Equal, Binary (Remainder, Variable "n", Constant 2), Constant 0),
            Assign ("n", Binary (Divide, Variable "n", Constant 2)),
            Assign ("n", Binary (Add, Binary (Multiply, Constant 3, Variable "n"), Constant 1)));
        increment "length" ]);
      If (Binary (Less, Variable "longest", Variable "length"), Assign ("longest", Variable "length"), Block []);
      increment "start" ]) ]

let () =
  let longest, machine = (execute (collatz 14000) >>= fun () -> fetch "longest") { store = Empty; steps = 0 } in
  Printf.printf "%d %d\n" longest machine.steps
