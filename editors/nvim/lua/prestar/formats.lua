-- The formats beside .cfg, and how to tell their files from those of other programs with the same extension.
-- editors/vscode/src/formats.ts has the same table; tests/editors/detection holds both to one set of files.
local detect = require('prestar.detect')

local M = {}

---@class prestar.Format
---@field name string its key in the setting `formats`
---@field extensions string[]
---@field filetypes string[] a file that has none gets the first
---@field commentstring string
---@field foreign_starts? string[] only another program's file starts so
---@field foreign_lines? string[] only another program's file has such a line
---@field is_free_form? boolean indentation means nothing, so a new line may copy it

---@type prestar.Format[]
local FORMATS = {
  {
    name = 'abnf', extensions = { 'abnf' }, filetypes = { 'abnf' }, commentstring = '; %s',
    -- Speech grammars name their rules `$name`.
    foreign_lines = { '^%$[%w_]+ *=', '^public +%$[%w_]+ *=' },
  },
  { name = 'gbnf', extensions = { 'gbnf' }, filetypes = { 'gbnf' }, commentstring = '# %s' },
  -- Grammar-Kit opens with a block of attributes.
  { name = 'bnf', extensions = { 'bnf' }, filetypes = { 'bnf' }, commentstring = '# %s', foreign_starts = { '^%s*{' } },
  { name = 'ebnf', extensions = { 'ebnf' }, filetypes = { 'ebnf' }, commentstring = '(* %s *)' },
  {
    name = 'bison', extensions = { 'y', 'yy', 'ypp', 'yacc' }, filetypes = { 'yacc', 'bison' }, commentstring = '// %s',
    -- Happy, GameMaker's JSON, literate Happy, Racc.
    foreign_starts = { '^%s*[{>]', '^%s*class +%u' },
    -- Happy, Lemon, grmtools.
    foreign_lines = {
      '^%%token_?type%f[^%w_-]', '^%%token_prefix%f[^%w_-]', '^%%include%f[^%w_-]', '^%%syntax_error%f[^%w_-]',
      '^%%grmtools%f[^%w_-]', '^[%w_]+ *::=', '^[%w_]+%([%w_]+%) *::=',
    },
    is_free_form = true,
  },
  { name = 'pda', extensions = { 'pda' }, filetypes = { 'pda' }, commentstring = '# %s' },
}

-- So many lines without a rule or a directive are no grammar that is still being typed.
local ENOUGH_LINES = 5
local RULE_OR_DIRECTIVE = { '^%s*%%', '[:=]', '→', '⟶', '⇒', '⟹', '%->', '–>', '—>', '−>' }

---@param lines string[]
---@param patterns string[]?
---@return boolean
local function any_matches(lines, patterns)
  return vim.iter(patterns or {}):any(function(pattern)
    return vim.iter(lines):any(function(line)
      return line:find(pattern) ~= nil
    end)
  end)
end

---In doubt a file is ours, so that a broken grammar gets its errors.
---@param format prestar.Format
---@param buffer integer
---@return boolean
local function is_foreign(format, buffer)
  local lines = detect.without_comments(vim.api.nvim_buf_get_lines(buffer, 0, detect.MAX_LINES, false))
  return any_matches({ lines[1] }, format.foreign_starts)
    or any_matches(lines, format.foreign_lines)
    or any_matches(lines, { '%z' })
    or (#lines >= ENOUGH_LINES and not any_matches(lines, RULE_OR_DIRECTIVE))
end

---@return table<string, boolean>
function M.setting()
  local setting = vim.tbl_get(vim.lsp.config.prestar, 'settings', 'prestar', 'formats')
  return type(setting) == 'table' and setting or {}
end

---The format that the buffer's extension names, or else its filetype. The server decides in the same order.
---@param buffer integer
---@return prestar.Format?
function M.named(buffer)
  local function with(key, value)
    return vim.iter(FORMATS):find(function(format) return vim.list_contains(format[key], value) end)
  end
  local filetype = vim.bo[buffer].filetype
  if filetype ~= 'prestar' and vim.bo[buffer].buftype == '' then
    return with('extensions', vim.api.nvim_buf_get_name(buffer):match('%.(%w+)$') or '') or with('filetypes', filetype)
  end
end

---The named format, if it is on and the buffer does not hold something else.
---@param buffer integer
---@return prestar.Format?
function M.served(buffer)
  local format = M.named(buffer)
  if format and M.setting()[format.name] ~= false and not is_foreign(format, buffer) then
    return format
  end
end

return M
