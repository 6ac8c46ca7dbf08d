-- For syntax.test.js: highlights standard input as the filetype arg[1], and prints the kind of each character.
local KINDS = {
  prestarHead = 'h', prestarVariable = 'h', prestarArrow = 'a', prestarOperator = 'o', prestarTerminal = 's',
  prestarEscape = 'x', prestarRegex = 'r', prestarEmpty = 'k', prestarSetting = 'k', prestarWeight = 'n',
  prestarDirective = 'd', prestarComment = 'c', prestarClass = 'r', prestarCount = 'n',
}

local plugin = vim.fs.normalize(vim.fs.abspath(arg[0]) .. '/../../../../editors/nvim')
vim.opt.runtimepath:append(plugin)
vim.cmd.runtime('plugin/prestar.lua')
vim.lsp.enable('prestar', false)
local lines = vim.split(io.read('*a'), '\n')
vim.api.nvim_buf_set_lines(0, 0, -1, false, lines)
vim.cmd('syntax on')
vim.bo.filetype = arg[1]

local kinds = {}
for row, line in ipairs(lines) do
  kinds[row] = line:gsub('()([^%s\128-\191][\128-\191]*)', function(column)
    return KINDS[vim.fn.synIDattr(vim.fn.synID(row, column, 0), 'name')] or ' '
  end)
end
io.write(vim.json.encode(kinds))
