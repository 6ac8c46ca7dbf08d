%name calc
%tokentype { Token }
%%
Exp : int { $1 }
