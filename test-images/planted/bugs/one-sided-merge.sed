# A freed block is never merged with the one below it.
/merge_with_next(before);/d
