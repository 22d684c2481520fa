-- Arrays, beyond their primitives.
module
export show_array;

show_array show a =
    let low = lowerbound a and high = upperbound a in
    "{(" @ itos low @ "," @ itos high @ "); " @ mix (for low high (\i. show (a ? i))) "," @ "}"
end
