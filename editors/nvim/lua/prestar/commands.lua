-- :PrestarTest and :PrestarAmbiguity.
local server = require('prestar.server')

local M = {}

---@param command string
---@param argument table
---@param on_result? fun(result: any)
local function execute_here(command, argument, on_result)
  local buffer = vim.api.nvim_get_current_buf()
  local client = server.client(buffer)
  if client then
    server.execute(client, buffer, command, argument, on_result)
  end
end

---@param word string
function M.test_word(word)
  execute_here('prestar.testWord', { word = word }, function(verdict)
    require('prestar.answer').show(verdict.message)
  end)
end

function M.find_ambiguity()
  execute_here('prestar.findAmbiguity', {})
end

return M
