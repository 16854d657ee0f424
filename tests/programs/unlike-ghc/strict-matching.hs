-- FEval-CaseMatch tries the first argument against both equations. In GHC the value is 'a'.
f _ True = 'a'
f True False = 'b'

main = f undefined True

-- eager-shallow: main = diverges
