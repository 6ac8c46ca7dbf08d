%left PLUS.
expr(A) ::= expr(B) PLUS expr(C). { A = B + C; }
