list: list 'x' | %empty ;
