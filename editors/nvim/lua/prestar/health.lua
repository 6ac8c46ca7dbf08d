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

function M.check()
  vim.health.start('prestar')
  if vim.fn.has('nvim-0.11') == 0 then
    return vim.health.error('The plugin needs Neovim 0.11 or later')
  end
  check_program()
end

return M
