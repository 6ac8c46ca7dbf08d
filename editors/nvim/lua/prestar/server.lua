-- The server process: finding it, asking it, and saying what to do when it is missing or has crashed.
local formats = require('prestar.formats')

local M = {}

M.INSTALL_ADVICE = 'Run `cargo install --locked --path .` in the prestar checkout, or see :help prestar-server.'

local SIGTERM = 15
local START_TIMEOUT_MS = 2000

---@param message string
---@param level integer
function M.notify(message, level)
  vim.notify('prestar: ' .. message, level)
end

---@return string? program nil when `cmd` is a function
function M.program()
  local command = vim.lsp.config.prestar.cmd
  return type(command) == 'table' and command[1] or nil
end

---@return string? message
function M.missing_message()
  local program = M.program()
  if program and vim.fn.executable(program) == 0 then
    return ('cannot run `%s`. %s'):format(program, M.INSTALL_ADVICE)
  end
end

---Neovim itself only writes this to its log.
function M.warn_if_missing()
  local message = vim.g.loaded_prestar and M.missing_message()
  if message then
    vim.schedule(function()
      vim.notify_once('prestar: ' .. message, vim.log.levels.WARN)
    end)
  end
end

---@param code integer
---@param signal integer
function M.report_exit(code, signal)
  if code ~= 0 or (signal ~= 0 and signal ~= SIGTERM) then
    vim.schedule(function()
      M.notify('the server stopped unexpectedly. Run :PrestarRestart.', vim.log.levels.ERROR)
    end)
  end
end

---An error often shares its line with a hint that follows from it, and by default the hint's sign hides the error's.
---@param client vim.lsp.Client
function M.rank_signs(client)
  if not vim.diagnostic.config().severity_sort then
    vim.diagnostic.config({ severity_sort = true }, vim.lsp.diagnostic.get_namespace(client.id))
  end
end

---Neovim 0.11.0 cannot tell.
---@return boolean
function M.is_enabled()
  return not vim.lsp.is_enabled or vim.lsp.is_enabled('prestar')
end

---Attaches a buffer whatever its filetype, which `vim.lsp.enable` cannot do.
---@param buffer integer
function M.start(buffer)
  if not M.is_enabled() or M.missing_message() then
    return
  end
  local config = vim.deepcopy(vim.lsp.config.prestar)
  local function start(root)
    config.root_dir = root or (config.root_markers and vim.fs.root(buffer, config.root_markers))
    vim.lsp.start(config, { bufnr = buffer, reuse_client = config.reuse_client })
  end
  if type(config.root_dir) == 'function' then
    config.root_dir(buffer, vim.schedule_wrap(start))
  else
    start(config.root_dir)
  end
end

---@param buffer integer
function M.detach(buffer)
  for _, client in ipairs(vim.lsp.get_clients({ name = 'prestar', bufnr = buffer, _uninitialized = true })) do
    vim.lsp.codelens.clear(client.id, buffer)
    vim.lsp.buf_detach_client(buffer, client.id)
  end
end

function M.restart()
  local missing = M.missing_message()
  if missing then
    return M.notify(missing, vim.log.levels.ERROR)
  end
  -- Not by `vim.lsp.enable`, which in Neovim 0.11.0 neither stops a client nor starts one.
  for _, client in ipairs(vim.lsp.get_clients({ name = 'prestar' })) do
    client:stop()
  end
  vim.wait(START_TIMEOUT_MS, function()
    return #vim.lsp.get_clients({ name = 'prestar' }) == 0
  end)
  for _, buffer in ipairs(vim.api.nvim_list_bufs()) do
    if vim.api.nvim_buf_is_loaded(buffer) and vim.bo[buffer].filetype == 'prestar' then
      -- Setting it again runs what starts a client.
      vim.bo[buffer].filetype = 'prestar'
    elseif vim.api.nvim_buf_is_loaded(buffer) and formats.served(buffer) then
      M.start(buffer)
    end
  end
end

---Turns on inlay hints and code lenses, which Neovim leaves off. The server's settings can turn them off again.
---@param buffer integer
function M.show_annotations(buffer)
  vim.lsp.inlay_hint.enable(true, { bufnr = buffer })
  -- Neovim 0.12 refreshes lenses by itself, and warns of `refresh`.
  if vim.lsp.codelens.enable then
    return vim.lsp.codelens.enable(true, { bufnr = buffer })
  end
  local function refresh_lenses()
    if #vim.lsp.get_clients({ name = 'prestar', bufnr = buffer }) > 0 then
      vim.lsp.codelens.refresh({ bufnr = buffer })
    end
  end
  local group = vim.api.nvim_create_augroup('prestar.lenses', { clear = false })
  vim.api.nvim_clear_autocmds({ group = group, buffer = buffer })
  vim.api.nvim_create_autocmd({ 'TextChanged', 'InsertLeave', 'DiagnosticChanged' }, {
    group = group,
    buffer = buffer,
    callback = refresh_lenses,
  })
  refresh_lenses()
end

---The buffer's client. Waits for one that is starting, and tells the user if there is none.
---@param buffer integer
---@return vim.lsp.Client?
function M.client(buffer)
  local function attached()
    return vim.lsp.get_clients({ name = 'prestar', bufnr = buffer })[1]
  end
  local missing = not attached() and M.missing_message()
  if missing or not vim.wait(START_TIMEOUT_MS, function() return attached() ~= nil end) then
    M.notify(missing or 'the server is not running. Run :PrestarRestart.', vim.log.levels.ERROR)
  end
  return attached()
end

---Runs a command of the server on the buffer's grammar.
---@param client vim.lsp.Client
---@param buffer integer
---@param command string
---@param argument table
---@param on_result? fun(result: any)
function M.execute(client, buffer, command, argument, on_result)
  local arguments = { vim.tbl_extend('error', argument, { uri = vim.uri_from_bufnr(buffer) }) }
  client:request('workspace/executeCommand', { command = command, arguments = arguments }, function(failure, result)
    if failure and failure.code == vim.lsp.protocol.ErrorCodes.ContentModified then
      return -- Whoever follows the edits asks again.
    elseif failure then
      M.notify(failure.message, vim.log.levels.ERROR)
    elseif on_result then
      on_result(result)
    end
  end, buffer)
end

return M
