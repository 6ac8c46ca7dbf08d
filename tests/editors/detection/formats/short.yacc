%%
list: %empty ;
