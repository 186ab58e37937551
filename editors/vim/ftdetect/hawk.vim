autocmd BufNewFile,BufRead *.hawk setlocal filetype=hawk
autocmd BufRead * if getline(1) =~# '^#!.*[/ ]hawk\%(\s\|$\)' | setlocal filetype=hawk | endif
