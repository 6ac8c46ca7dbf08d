-- :PrestarOpenAsGrammar, which converts a JFLAP file and shows the grammar in a new buffer.
local server = require('prestar.server')

local M = {}

---Neovim tells a server's buffers apart by their names, so the grammar gets one that nothing has.
---@param file string
---@return string
local function free_name(file)
  local stem = vim.fn.fnamemodify(file, ':r')
  local name, number = stem .. '.cfg', 1
  while vim.uv.fs_lstat(name) or vim.fn.bufexists(name) == 1 do
    number = number + 1
    name = ('%s-%d.cfg'):format(stem, number)
  end
  return name
end

---@param file string
---@param grammar string
local function show(file, grammar)
  local buffer = vim.api.nvim_create_buf(true, false)
  vim.api.nvim_buf_set_name(buffer, vim.fn.fnamemodify(free_name(file), ':.'))
  vim.api.nvim_buf_set_lines(buffer, 0, -1, false, vim.split(grammar, '\n', { trimempty = true }))
  vim.api.nvim_open_win(buffer, true, { split = 'above' })
  vim.bo[buffer].filetype = 'prestar'
end

function M.open_as_grammar()
  local file = vim.api.nvim_buf_get_name(0)
  local problem = vim.bo.modified and 'write the JFLAP file first.' or server.missing_message()
  if problem then
    return server.notify(problem, vim.log.levels.ERROR)
  end
  local command = { server.program() or 'prestar', 'convert', '--to', 'cfg', file }
  vim.system(command, { text = true }, vim.schedule_wrap(function(result)
    local succeeded = result.code == 0 and result.signal == 0
    local complaint = vim.trim(result.stderr):gsub(vim.pesc(file), function() return vim.fs.basename(file) end)
    if not succeeded then
      return server.notify(complaint ~= '' and complaint or 'the conversion failed.', vim.log.levels.ERROR)
    end
    show(file, result.stdout)
    if complaint ~= '' then
      server.notify(complaint, vim.log.levels.WARN)
    end
  end))
end

return M
