# An allocated block still looks free.
/ClearPageProperty(block);/d
