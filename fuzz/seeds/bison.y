%{ int depth; /* } */ %}
%union { int n; }
%token <n> NUMBER 300 "number"
%left '+' '\n'
%start sum
%%
sum[s] : sum '+' term[t] { $s = "}"; } | term %prec '+' ;
term : "number" | %empty | error | '(' { depth++; } sum ')'
%%
int main() {}
