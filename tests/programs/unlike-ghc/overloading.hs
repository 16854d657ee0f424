-- There are no classes.
double n = n + n

-- eager-shallow: double :: Int -> Int
