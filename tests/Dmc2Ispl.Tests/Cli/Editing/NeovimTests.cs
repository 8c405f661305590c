using Dmc2Ispl.Tests.Docs;
using Dmc2Ispl.Tests.Support;

namespace Dmc2Ispl.Tests.Cli.Editing;

public class NeovimTests
{
    [ShellFact("nvim")]
    public void Neovim_gets_diagnostics_results_hover_and_a_definition()
    {
        using var here = new Workspace();
        here.Write("init.lua", Page.At("docs/editors.md").Blocks.Single(block => block.Language == "lua").Text);
        here.Copy("tests/Dmc2Ispl.Tests/Cli/Editing/neovim.lua");
        here.Write("my 50% gates.dmc", "-- Turns a qubit over.\nFlip(q) = {X(q)};\n");
        here.Write("a.dmc", "include \"my 50% gates.dmc\";\nZoë: {1}, {}, {}, {Flop(1)};\n1: |0>;\nAF {1 = |1>};\n");

        // A later Neovim would show the results as inlay hints, which the script does not read.
        var printed = here.Shell("""
            export XDG_CACHE_HOME=$PWD/home XDG_DATA_HOME=$PWD/home XDG_STATE_HOME=$PWD/home
            nvim --headless -n -i NONE -u init.lua -c 'luafile neovim.lua' --cmd 'lua
              local all = vim.lsp.protocol.make_client_capabilities()
              all.textDocument.inlayHint = nil
              vim.lsp.protocol.make_client_capabilities = function() return all end'
            """);

        printed.Lines.Should().SatisfyRespectively(
            error => error.Should().StartWith("1:20 ").And.Contain("`Flop`"),
            result => result.Should().Be("3:12 TRUE"),
            hover => hover.Should().Contain("-- Turns a qubit over. / Flip(q) = {X(q)};").And.Contain("A macro."),
            definition => definition.Should().Be("my 50% gates.dmc:2"));
    }
}
