-- Shows the server's answers beside the cursor. On the command line a long one would need "Press ENTER".
local M = {}

local MAX_WIDTH = 80

---The window closes at the next move. `:messages` keeps the text.
---@param message string
function M.show(message)
  -- The list of code actions may still cover the screen.
  vim.cmd.redraw()
  -- Recorded, and drawn over at once.
  vim.api.nvim_echo({ { message } }, true, {})
  vim.cmd.redraw()
  vim.api.nvim_echo({ { '' } }, false, {})
  local _, window = vim.lsp.util.open_floating_preview({ message }, '', { max_width = MAX_WIDTH, focus = false })
  vim.wo[window].linebreak = true
  vim.api.nvim_win_set_height(window, vim.api.nvim_win_text_height(window, {}).all)
end

---Warnings and errors are not answers, and go the usual way.
---@type lsp.Handler
function M.on_show_message(failure, params, context)
  if params.type == vim.lsp.protocol.MessageType.Info then
    M.show(params.message)
  else
    vim.lsp.handlers['window/showMessage'](failure, params, context)
  end
end

return M
