-- Lists as sets, and lists of pairs as tables and graphs.
module
export mem, member, mkset, difference, intersect, union, allsame, anysame, subsets, permutations,
       assoc, assocdef, assocfun, translit, tsort;

-- Sets

rec mem _ [] = false
 || mem x (y . ys) = x = y | mem x ys

and member same x ys = exists (same x) ys

and mkset xs = unseen [] xs

and unseen _ [] = []
 || unseen seen (x . xs) = if mem x seen then unseen seen xs else x . unseen (x . seen) xs

and difference xs ys = filter (\x. ~mem x ys) xs
and intersect xs ys = filter (\x. mem x ys) xs
and union xs ys = xs @ difference ys xs

and allsame [] = true
 || allsame (x . xs) = all (\y. x = y) xs

and anysame [] = false
 || anysame (x . xs) = mem x xs | anysame xs

and subsets [] = [[]]
 || subsets (x . xs) = let without = subsets xs in map (\ys. x . ys) without @ without

and permutations [] = [[]]
 || permutations (x . xs) = concmap (insertions x) (permutations xs)

and insertions x [] = [[x]]
 || insertions x (y . ys) = (x . y . ys) . map (\zs. y . zs) (insertions x ys)

-- Tables

and assoc _ [] = fail "assoc: key not found"
 || assoc key ((k, value) . table) = if key = k then value else assoc key table

and assocdef _ [] default = default
 || assocdef key ((k, value) . table) default = if key = k then value else assocdef key table default

and assocfun _ [] = fail "assocfun: key not found"
 || assocfun key ((accepts, value) . table) = if accepts key then value else assocfun key table

and translit table xs = map (\x. assocdef x table x) xs

-- Graphs

-- Each round gives the nodes that need nothing, and strikes them from the needs of the others.
and tsort [] = []
 || tsort graph =
        case partition (\(_, needs). null needs) graph in
           ([], _) : fail "tsort: cycle"
        || (ready, waiting) :
               let done = map fst ready in
               ready @ tsort (mapsnd (\needs. difference needs done) waiting)
        end
end
