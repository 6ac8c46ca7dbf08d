" Vim syntax file for context-free grammars.
" Marks what all three notations share. Whether a bare name is a variable or a
" terminal is left to the server's semantic tokens.
scriptencoding utf-8

if exists('b:current_syntax')
  finish
endif
let s:saved_cpoptions = &cpoptions
set cpoptions&vim

let s:letter = '\%(\w\|[^\x00-\xbf\u00d7\u00f7\u2000-\u2bff]\)'
let s:word = s:letter . '\%(' . s:letter . '\|\^\|/[/*]\@!\|-\%(-\=>\)\@!\)*'
let s:angled = '<[^<>[:space:]][^<>]*>'
let s:arrow = '\%(-->\|->\|→\|⟶\|⇒\|⟹\|[–—−]>\|==>\|=>\|::=\|:=\|:\|=\)'
let s:declaration = '^\s*\%(#\|(\*\)\=%\s*'
" After //, ; and /* a declaration is one that was commented out.
let s:claim = '^\s*\%([#;]\|//\|[(/]\*\)\=%\s*'
let s:after_blank = '[^[:space:]"'';]\@4<!'

" Of two items that match at one place, the later wins.
syntax case match

" Takes the primes of E', but not the opening quote of NLTK's VP'.'
execute 'syntax match prestarName `' . s:word . '\%(\%(''[^''[:space:]|A-Z]\+''\)\@![''′]\)*`'
execute 'syntax match prestarVariable `' . s:angled . '`'

syntax match prestarOperator `|\|\.\.\|\S\@4<=[?*+]\|\\$`
" Brackets with a leading ^, an escape or a range. With a quoted terminal or a
" name such as else-part they are an option.
let s:quoted = '\%(\\.\|[^]\\"'']\)*\%("\%(\\.\|[^]\\"]\)*"\|''\%(\\.\|[^]\\'']\)*''\)'
let s:range = '[^]]*\%(\l-\l\|\u-\u\|\d-\d\|[^]0-9A-Za-z_]-[^][:space:]]\|\w-[^]0-9A-Za-z_[:space:]]\)'
let s:hyphenated = '[^]]*\%(\a\{3}-\a\|\a-\a\{3}-\@!\)'
let s:marked = '\%(\%([^]]*\\\)\@=\|\%(' . s:range . '\)\@=\%(' . s:hyphenated . '\)\@!\)'
execute 'syntax match prestarClass `\[\%(\^\|\%(' . s:quoted . '\)\@!' . s:marked . '\)\%(\\.\|[^]\\]\)\+\]`'
syntax match prestarCount `\S\@4<={\d\+\%(,\d*\)\=}`
syntax match prestarWeight `\[\s*\%(\d\+\.\=\d*\|\.\d\+\)\%([eE][-+]\=\d\+\)\=\s*\]`
syntax match prestarEscape `\\\%(u{\x\+}\|.\)` contained
syntax match prestarTerminal `"\%(\\.\|[^"\\]\)*"\|'\%(\\.\|[^'\\]\)*'` contains=prestarEscape
syntax match prestarTerminal `“\%(\\.\|[^”\\]\)*”\|‘\%(\\.\|[^’\\]\)*’` contains=prestarEscape

execute 'syntax match prestarEmpty `[εϵλ]' . s:letter . '\@!\|%empty\>\|\\e\>`'
syntax match prestarEmpty `\c\%([|>→⟶=:]\s*\)\@20<=<\=\%(epsilon\|eps\|lambda\|empty\)>\=\ze\s*\%([|;#]\|$\)`

execute 'syntax match prestarHead `\%(\%(^\|;\)\s*\)\@40<=\%(' . s:angled . '\|' . s:word . '[''′]*\)\ze\s*' . s:arrow . '`'
      \ 'nextgroup=prestarArrow skipwhite'
execute 'syntax match prestarArrow `' . s:arrow . '` contained'

execute 'syntax match prestarComment `' . s:after_blank . '\%(#\|//\).*` contains=@Spell'
execute 'syntax region prestarComment start=`' . s:after_blank . '/\*` end=`\*/` contains=@Spell'
syntax region prestarComment start=`(\*\_s` end=`\*)` contains=@Spell
syntax match prestarTerminal `#x\x\+\>`
syntax match prestarComment `^\s*\%(;\s*\S\|-->\@!\).*` contains=@Spell
" A # that is a whole alternative is a terminal.
syntax match prestarName `\%([|>→⟶=:]\s\)\@4<=#\ze\s*\%(|\|$\)`

execute 'syntax match prestarDirective `' . s:declaration . '\%(start\|epsilon\|left\|right\|nonassoc\|precedence\)\>`'
execute 'syntax match prestarDirective `' . s:claim . '\%(accept\|reject\|always\|never\)\>`'
execute 'syntax match prestarDirective `' . s:declaration . '\%(notation\|scan\)\>` nextgroup=prestarSetting skipwhite'
execute 'syntax match prestarDirective `' . s:claim . '\%(assert\|allow\)\>` nextgroup=prestarSetting skipwhite'
execute 'syntax match prestarDirective `' . s:declaration . '\%(token\|skip\)\>`'
      \ 'nextgroup=prestarToken,prestarRegex skipwhite'
execute 'syntax match prestarDirective `' . s:claim . '\%(always\|never\)-text\>` nextgroup=prestarRegex skipwhite'
syntax match prestarDirective `%prec\>`
" The end of a comment that is a directive.
syntax match prestarDirective `\%(^\s*(\*%.*\)\@500<=\*)\|\%(^\s*/\*%.*\)\@500<=\*/`
syntax match prestarSetting `[a-z][a-z0-9-]*` contained
execute 'syntax match prestarToken `' . s:word . '` contained nextgroup=prestarRegex skipwhite'
syntax match prestarRegex `/[/*]\@!\%(\\.\|\[\%(\\.\|[^]\\]\)*\]\|[^/\\]\)\+/` contained

" Markdown includes this file, and has its own way to synchronise.
if &filetype !=# 'markdown'
  syntax sync minlines=200
endif

highlight default link prestarHead Type
highlight default link prestarVariable Type
highlight default link prestarArrow Operator
highlight default link prestarOperator Operator
highlight default link prestarTerminal String
highlight default link prestarEscape SpecialChar
highlight default link prestarRegex String
highlight default link prestarClass prestarRegex
highlight default link prestarCount prestarWeight
highlight default link prestarEmpty Constant
highlight default link prestarSetting Constant
highlight default link prestarWeight Number
highlight default link prestarDirective Keyword
highlight default link prestarComment Comment

let b:current_syntax = 'prestar'

let &cpoptions = s:saved_cpoptions
unlet s:saved_cpoptions
