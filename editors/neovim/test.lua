-- Tries `fa lsp` in headless Neovim, with the set-up that docs/editors.md gives. `.ci/editors` runs it.

local PATIENCE_MS = 20000

local function set_up_as_documented()
  local manual = table.concat(vim.fn.readfile("docs/editors.md"), "\n")
  assert(loadstring(manual:match("```lua\n(.-)```")))()
end

local function wait_for(what, holds)
  assert(vim.wait(PATIENCE_MS, holds, 10), "waited in vain for " .. what)
end

local function text_of(buffer)
  return table.concat(vim.api.nvim_buf_get_lines(buffer, 0, -1, true), "\n")
end

local function has(text, part)
  assert(text:find(part, 1, true), vim.inspect(part) .. " is not in " .. vim.inspect(text))
end

local function go_to(word)
  vim.fn.cursor(1, 1)
  assert(vim.fn.search("\\V" .. word, "c") > 0, word)
end

--- The server's answer about the place of the cursor.
local function ask(method, extra)
  local params = vim.lsp.util.make_position_params(0, "utf-16")
  params.range = { start = params.position, ["end"] = params.position }
  params = vim.tbl_extend("force", params, extra or {})
  local _, reply = next(vim.lsp.buf_request_sync(0, "textDocument/" .. method, params, PATIENCE_MS))
  return assert(reply.result, method .. ": " .. vim.inspect(reply))
end

local function test()
  set_up_as_documented()
  local folder = vim.fn.tempname()
  vim.fn.mkdir(folder .. "/home work", "p")
  vim.api.nvim_set_current_dir(folder .. "/home work")
  vim.fn.writefile({ "alphabet {0, 1}", 'let Spec = ends_with("01")' }, "spec.fa")
  local script = {
    'import "spec.fa"',
    "alphabet {0, 1}",
    "dfa 𝔸 {",
    "start 𝕒; accept c",
    "𝕒->𝕒:1; 𝕒->b:0",
    "b->𝕒:0; b->c:1",
    "c->𝕒:1; c->b:0",
    "}",
    'assert "1" not in 𝔸; assert 𝔸 == Spec',
  }
  vim.fn.writefile(vim.tbl_map(function(line) return line .. "\r" end, script), "hw.fa")
  vim.cmd("edit hw.fa")
  assert(vim.bo.fileformat == "dos")

  wait_for("a failed assertion", function() return #vim.diagnostic.get(0) == 1 end)
  local failure = vim.diagnostic.get(0)[1]
  has(failure.message, '"001"')
  assert(script[failure.lnum + 1]:sub(failure.col + 1, failure.end_col) == "assert 𝔸 == Spec")

  go_to("== Spec")
  local actions = ask("codeAction", { context = { diagnostics = {} } })
  vim.lsp.util.apply_workspace_edit(actions[1].edit, "utf-16")
  wait_for("the repair to hold", function() return #vim.diagnostic.get(0) == 0 end)

  vim.lsp.util.apply_text_edits(ask("formatting"), vim.api.nvim_get_current_buf(), "utf-16")
  has(text_of(0), "\n  b -> b : 0;  b -> c : 1\n")
  assert(not text_of(0):find("\r") and vim.fn.line("$") == #script, text_of(0))

  go_to("𝔸 == Spec")
  has(ask("hover").contents.value, "3 states")
  has(vim.inspect(ask("completion")), 'label = "Spec"')
  assert(ask("documentSymbol")[1].name == "𝔸")
  go_to("𝕒 -> b")
  assert(#ask("references", { context = { includeDeclaration = true } }) == 5)

  go_to("Spec\\$")
  has(ask("definition").uri, "/home%20work/spec.fa")
  vim.lsp.buf.rename("Wanted")
  wait_for("the rename", function() return text_of(0):find("𝔸 == Wanted", 1, true) ~= nil end)
  has(text_of(vim.fn.bufnr("spec.fa")), "let Wanted =")

  vim.cmd("normal! Goassert (𝔸 ==")
  wait_for("a syntax error", function()
    return #vim.diagnostic.get(0, { lnum = #script }) > 0
  end)
end

local passed, trouble = xpcall(test, debug.traceback)
io.stdout:write(passed and "\nthe language server works in Neovim\n" or trouble .. "\n")
vim.cmd(passed and "qall!" or "cquit")
