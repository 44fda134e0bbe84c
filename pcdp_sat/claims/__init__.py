"""`verify`: what a file or an answer claims, put to the verifier."""
