# A calculator.
class Calc
rule
  exp: exp '+' NUMBER
end
