%grmtools{yacckind: Grmtools}
%%
Expr -> u64: "INT" { 0 } ;
