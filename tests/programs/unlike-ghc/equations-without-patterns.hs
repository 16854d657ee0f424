-- Decl-NoAnnMulti asks for no pattern.
main = 'a'
main = 'b'

-- eager-shallow: main = 'a'
