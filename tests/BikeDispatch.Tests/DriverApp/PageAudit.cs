using Microsoft.Playwright;

namespace BikeDispatch.Tests.DriverApp;

/// <summary>Checks what is on screen with axe, for targets under 48 px, and for sideways scrolling.</summary>
internal static class PageAudit
{
    private const string Faults = """
        async () => [
          ...(await axe.run()).violations
            .filter(({ impact }) => impact === "serious" || impact === "critical")
            .flatMap(({ id, nodes }) => nodes.map(node => `${id}: ${node.html}`)),
          ...[...document.querySelectorAll("a, button, input, select")]
            .filter(target => target.checkVisibility() && Math.min(target.offsetWidth, target.offsetHeight) < 48)
            .map(target => `small: ${target.outerHTML}`),
          ...(document.documentElement.scrollWidth > innerWidth ? ["scrolls sideways"] : []),
        ].join("\n")
        """;

    public static async Task PassAsync(IPage page)
    {
        var folder = new DirectoryInfo(AppContext.BaseDirectory);
        while (!Directory.Exists(Path.Combine(folder.FullName, "Dispatcher.DriverApp")))
            folder = folder.Parent!;
        if (!await page.EvaluateAsync<bool>("'axe' in window"))
        {
            await page.EvaluateAsync(
                await File.ReadAllTextAsync(
                    Path.Combine(folder.FullName, "Dispatcher.DriverApp/node_modules/axe-core/axe.min.js")
                )
            );
        }

        var faults = await page.EvaluateAsync<string>(Faults);
        Assert.True(faults.Length == 0, faults);
    }
}
