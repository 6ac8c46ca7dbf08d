-- A calculator.
{
module Main where
}
%name calc
%%
Exp : int { $1 }
