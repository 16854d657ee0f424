-- GHC prints these names, and their types, with qualifiers.
module Names.Qualified where {
import Prelude hiding (Maybe (..), Char, Int, (+));
import qualified Prelude as P;

data Maybe = Nothing;
flip c = [c];
(.) = 'c';
both = (Nothing, P.Just (1 P.+ 2), "text")
}

-- eager-shallow: flip :: forall {a}. a -> [a]
