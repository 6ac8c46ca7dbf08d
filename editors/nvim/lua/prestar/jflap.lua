-- :PrestarOpenAsGrammar, which converts a JFLAP file and shows the grammar in a new buffer.
local server = require('prestar.server')

local M = {}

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
    require('prestar.beside').show(vim.fn.fnamemodify(file, ':r'), result.stdout, 'above')
    if complaint ~= '' then
      server.notify(complaint, vim.log.levels.WARN)
    end
  end))
end

return M
