" Syntax highlighting for HAWK. A test holds the keywords and the built-ins to the language's own.
if exists('b:current_syntax')
  finish
endif
let s:cpo = &cpoptions
set cpoptions&vim

syntax keyword hawkSection BEGIN END
syntax keyword hawkKeyword fun if else while for break continue return
syntax keyword hawkThis this
syntax keyword hawkConstant null true false
" The next three are ordinary names in other places.
syntax match hawkSection /\<\%(begin\|end\)\ze\s*{/
syntax match hawkKeyword /\%([[:alnum:]_")\]]\s\+\)\@20<=in\>/
syntax match hawkSection /^\s*\zs\[\s*\]/

" Functions and variables have separate names, so only a call is a built-in.
syntax match hawkCall /\<\h\w*\ze\s*(/ contains=hawkBuiltin
syntax keyword hawkBuiltin contained open
" The brackets keep Vim from reading this name as an option.
syntax keyword hawkBuiltin contained contains[]
syntax keyword hawkBuiltin contained print exists length keys charAt stringEqual text lines own_text text_after raw_text tag inner_html outer_html rows records cells select first texts children parent next_sibling prev_sibling closest matches without xpath document source url parse_html header status body follow context fetch submit upload visit download browse click try_click fill press hover scroll wait_for next_page frame responses evaluate screenshot markdown article metadata schema script_data substr index starts_with ends_with trim lower upper split replace join match find_all regex int double string number amount format date now timestamp format_date url_encode url_decode url_parts unescape base64_decode sha256 file_name abs min max round floor ceil sqrt pow sum record push delete get values slice reverse sort sort_by rank parse_json find_json dig find_key as_list type to_json read_file write_file parse_csv env known failures emit printf warn exit int_of_string stringToInt double_of_string int_to_string double_to_string int_to_double table_to_string

syntax match hawkNumber /\%(\<\d\+\%(\.\d*\)\=\|\.\d\+\)\%([eE][-+]\=\d\+\)\=/
syntax region hawkString start=/"/ end=/"/ end=/$/ contains=hawkEscape,hawkBadEscape
syntax match hawkBadEscape /\\./ contained
syntax match hawkEscape /\\\%([ntr\\'"]\|u\x\{4}\)/ contained

" A slash starts a regex unless it follows an operand. Quotes and sets may hold a slash.
syntax region hawkRegex matchgroup=hawkDelimiter oneline contains=@hawkInRegex
      \ start=#\%(\%(^\|[-+*%=~!<>&|?:,;({}]\|\<return\)\s*\)\@40<=/[/*]\@!# end=#/#
syntax region hawkRegex matchgroup=hawkDelimiter start=+\[/\*\@!+ start=+\[\s\+/[/*]\@!+ end=+/\s*\]+ contains=@hawkInRegex
syntax cluster hawkInRegex contains=hawkRegexEscape,hawkRegexQuoted,hawkRegexSet
syntax match hawkRegexEscape /\\./ contained
syntax match hawkRegexQuoted /"\%(\\.\|[^"\\]\)*"\|'\%(\\u\x\{4}\|\\.\|[^\\]\)'/ contained
syntax match hawkRegexSet /\[^\=\]\=\%('\%(\\.\|[^\\]\)'\|\[:\a\+:\]\|\\.\|[^]\\]\)*\]/ contained

syntax region hawkSelector matchgroup=hawkDelimiter start=/\[\s*@/ end=/@\s*\]/ contains=hawkSelectorQuoted
syntax match hawkSelectorQuoted /\\.\|"\%(\\.\|[^"\\]\)*"\|'\%(\\.\|[^'\\]\)*'/ contained

syntax match hawkComment +\%(#\|//\).*+ contains=hawkTodo,@Spell
syntax region hawkComment start=+/\*+ end=+\*/+ contains=hawkTodo,@Spell
syntax keyword hawkTodo TODO FIXME XXX contained
syntax sync fromstart

highlight default link hawkSection PreProc
highlight default link hawkDelimiter PreProc
highlight default link hawkKeyword Statement
highlight default link hawkThis Identifier
highlight default link hawkConstant Constant
highlight default link hawkBuiltin Function
highlight default link hawkNumber Number
highlight default link hawkString String
highlight default link hawkEscape SpecialChar
highlight default link hawkBadEscape Error
highlight default link hawkRegex String
highlight default link hawkRegexQuoted String
highlight default link hawkRegexEscape SpecialChar
highlight default link hawkRegexSet SpecialChar
highlight default link hawkSelector Type
highlight default link hawkSelectorQuoted String
highlight default link hawkComment Comment
highlight default link hawkTodo Todo

let b:current_syntax = 'hawk'
let &cpoptions = s:cpo
unlet s:cpo
