-- What a grammar's buffer gets, in any format: the commands, and completion that waits to be asked.
local M = {}

local COMMANDS = {
  Prestar = require('prestar.views').COMMAND,
  PrestarTest = {
    run = function(command) require('prestar.commands').test_word(command.args) end,
    options = { nargs = '?', desc = 'Say whether the grammar derives a word' },
  },
  PrestarTree = {
    run = function() require('prestar.tree').open() end,
    options = { bar = true, desc = 'Show the tree of the sample under the cursor in a split' },
  },
  PrestarAmbiguity = {
    run = function() require('prestar.views').run('ambiguity') end,
    options = { bar = true, desc = 'Search for a word with two trees' },
  },
}

---@param buffer integer
function M.add_commands(buffer)
  for name, command in pairs(COMMANDS) do
    vim.api.nvim_buf_create_user_command(buffer, name, command.run, command.options)
  end
end

---@param buffer integer
function M.remove_commands(buffer)
  local defined = vim.api.nvim_buf_get_commands(buffer, {})
  for name in pairs(COMMANDS) do
    if defined[name] then
      vim.api.nvim_buf_del_user_command(buffer, name)
    end
  end
end

---A list that opens by itself must not insert its first item.
---@return string
function M.completeopt()
  return table.concat(vim.list_extend(vim.opt_global.completeopt:get(), { 'menuone', 'noselect' }), ',')
end

return M
