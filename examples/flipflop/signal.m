-- A signal is an endless stream: its nth element is its value at time n.
module
infixr "::";
export Signal, Shd, Stl;
rec type Signal *a = *a :: (Signal *a)
and Shd (h :: _) = h
and Stl (_ :: t) = t
end
