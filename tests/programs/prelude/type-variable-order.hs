-- The types show the order in which each function takes its type arguments.
module M where

data A = A
data B = B
data C = C
data D = D

constAt = const @A @B
composeAt = (.) @A @B @C
flipAt = flip @A @B @C
seqAt = seq @A @B
maybeAt = maybe @A @B
eitherAt = either @A @B @C
fstAt = fst @A @B
sndAt = snd @A @B
curryAt = curry @A @B @C
uncurryAt = uncurry @A @B @C
mapAt = map @A @B
scanlAt = scanl @A @B
scanrAt = scanr @A @B
zipAt = zip @A @B
zip3At = zip3 @A @B @C
zipWithAt = zipWith @A @B @C
zipWith3At = zipWith3 @A @B @C @D
unzipAt = unzip @A @B
unzip3At = unzip3 @A @B @C

-- all: composeAt :: (A -> B) -> (C -> A) -> C -> B
-- all: eitherAt :: (A -> B) -> (C -> B) -> Either A C -> B
-- all: maybeAt :: A -> (B -> A) -> Maybe B -> A
