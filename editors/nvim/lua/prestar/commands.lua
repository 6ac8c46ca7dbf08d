-- :PrestarTest.
local server = require('prestar.server')

local M = {}

---@param word string
function M.test_word(word)
  local buffer = vim.api.nvim_get_current_buf()
  local client = server.client(buffer)
  if client then
    server.execute(client, buffer, 'prestar.testWord', { word = word }, function(verdict)
      require('prestar.answer').show(verdict.message)
    end)
  end
end

return M
