-- Edits a.dmc as a user would, with the manual's settings, and prints what Neovim then shows.
local function say(text) io.stdout:write(text, '\n') end

local function await(condition)
  assert(vim.wait(120000, condition, 20), 'Nothing came.')
end

local function shown()
  local lines = {}
  for _, each in ipairs(vim.diagnostic.get(0)) do
    table.insert(lines, string.format('%d:%d %s', each.lnum, each.col, vim.split(each.message, '\n')[1]))
  end
  return table.concat(lines, '; ')
end

local function float()
  for _, window in ipairs(vim.api.nvim_list_wins()) do
    if vim.api.nvim_win_get_config(window).relative ~= '' then return window end
  end
end

local ok, fault = pcall(function()
  vim.cmd('edit a.dmc')
  await(function() return shown() ~= '' end)
  say(shown())

  vim.cmd('silent %s/Flop/Flip/')
  await(function() return shown() == '' end)
  vim.cmd('silent write')
  await(function() return shown():find('TRUE') end)
  say(shown())
  vim.cmd('normal! Go')
  await(function() return shown() == '' end)

  vim.fn.cursor(1, 1)
  vim.fn.search('Flip')
  vim.cmd('normal K')
  await(float)
  say(table.concat(vim.api.nvim_buf_get_lines(vim.api.nvim_win_get_buf(float()), 0, -1, false), ' / '))
  vim.api.nvim_win_close(float(), true)

  vim.cmd('normal gd')
  await(function() return vim.fn.expand('%:t') ~= 'a.dmc' end)
  say(vim.fn.expand('%:t') .. ':' .. vim.fn.line('.'))
end)
if not ok then say(fault) end
vim.cmd('qall!')
