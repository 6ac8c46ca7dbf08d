/* A list.
 */
%{
#include <string>
class Driver;
%}
%name-prefix "list"
%%
list
  : %empty
  {
  }
  ;
