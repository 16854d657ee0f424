data Named = Named { name :: String }

-- eager-shallow: rejected
