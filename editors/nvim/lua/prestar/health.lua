-- :checkhealth prestar
local server = require('prestar.server')

local M = {}

local VERSION_TIMEOUT_MS = 5000

local function check_program()
  local program = server.program()
  if not program then
    return vim.health.info('The server is started by a function of yours')
  end
  if vim.fn.executable(program) == 0 then
    return vim.health.error(('Cannot run `%s`'):format(program), server.INSTALL_ADVICE)
  end
  local version = vim.system({ program, '--version' }, { text = true }):wait(VERSION_TIMEOUT_MS)
  if version.code == 0 and vim.startswith(version.stdout, 'prestar') then
    vim.health.ok(('%s at %s'):format(vim.trim(version.stdout), vim.fn.exepath(program)))
  else
    vim.health.error(('`%s --version` does not answer as prestar'):format(program), server.INSTALL_ADVICE)
  end
end

---A copy of the plugin's folder, or a checkout without symbolic links, loses the file.
local function check_syntax_file()
  local path = vim.api.nvim_get_runtime_file('syntax/prestar.vim', false)[1]
  if path and vim.fn.filereadable(path) == 1 and #vim.fn.readfile(path, '', 2) == 2 then
    vim.health.ok('The syntax file is in place')
  else
    vim.health.warn('The link syntax/prestar.vim is broken', "Replace it with the checkout's syntax/prestar.vim.")
  end
end

function M.check()
  vim.health.start('prestar')
  if vim.fn.has('nvim-0.11') == 0 then
    return vim.health.error('The plugin needs Neovim 0.11 or later')
  end
  check_program()
  check_syntax_file()
end

return M
