-- Reviews in Neovim as a user would, and prints what it saw as JSON. The manual's set-up has run before.
local seen = {}

local function wait_for(what, is_met)
  assert(vim.wait(60000, is_met, 20), "timed out waiting for " .. what)
end

local function messages()
  return vim.tbl_map(function(each) return each.lnum + 1 .. " " .. each.message end, vim.diagnostic.get(0))
end

local function put_cursor_on(word)
  vim.fn.cursor(1, 1)
  assert(vim.fn.search(word) > 0, "there is no " .. word)
end

local function choose(title)
  vim.ui.select = function(items, _, on_choice)
    on_choice((assert(vim.iter(items):find(function(item) return item.action.title == title end), "no action " .. title)))
  end
  vim.lsp.buf.code_action()
end

vim.cmd.edit("signup.test.js")
local buffer = vim.api.nvim_get_current_buf()
local function holds(text)
  return table.concat(vim.api.nvim_buf_get_lines(buffer, 0, -1, true), "\n"):find(text, 1, true) ~= nil
end

wait_for("diagnostics", function() return #messages() == 3 end)
seen.diagnostics = messages()

local function lenses()
  return vim.tbl_map(function(each) return each.lens.command.title end, vim.lsp.codelens.get({ bufnr = buffer }))
end
wait_for("lenses", function() return #lenses() == 8 end)

put_cursor_on("assertInlineSnapshot(")
vim.lsp.buf.hover()
wait_for("the hover", function() return vim.b.lsp_floating_preview ~= nil end)
seen.hover = vim.api.nvim_buf_get_lines(vim.api.nvim_win_get_buf(vim.b.lsp_floating_preview), 0, -1, true)

vim.lsp.handlers["window/showMessage"] = function(_, params) seen.refusal = seen.refusal or params.message end
vim.api.nvim_buf_set_lines(buffer, -1, -1, true, { "// Unsaved." })
choose("Accept inline snapshot")
wait_for("the refusal", function() return seen.refusal ~= nil end)

vim.cmd("silent write")
choose("Accept inline snapshot")
wait_for("the new literal", function() return holds("`Welcome, Ada`") and #messages() == 2 end)
choose("Undo accept")
wait_for("the old literal", function() return holds("`Hello, Ada`") and #messages() == 3 end)
choose("Accept inline snapshot")
wait_for("the new literal again", function() return holds("`Welcome, Ada`") and #messages() == 2 end)

put_cursor_on('"team"')
choose("Accept the same change in 2 snapshots")
wait_for("the lenses to go", function() return #messages() == 0 and #lenses() == 1 end)
seen.lenses = lenses()
seen.modified = vim.bo.modified

vim.lsp.buf.definition()
wait_for("the snapshot's file", function() return vim.api.nvim_get_current_buf() ~= buffer end)
seen.definition = vim.fn.expand("%:t")

io.stdout:write(vim.json.encode(seen))
