using BikeDispatch.Tests.Host;
using BikeDispatch.Tests.Host.Adapters.Access;
using Microsoft.Playwright;
using static Microsoft.Playwright.Assertions;

namespace BikeDispatch.Tests.DriverApp;

[Collection<SharedBrowser>]
public sealed class SignInPageTests(Chromium chromium)
{
    [Fact]
    public async Task A_dispatcher_signs_in_gives_a_driver_a_link_revokes_it_and_signs_out()
    {
        await using var guarded = await Guarded.StartAsync();
        await using var dispatcherBrowser = await chromium.Browser.NewContextAsync(
            new() { BaseURL = guarded.Service.Address.ToString() }
        );
        await using var driverBrowser = await chromium.Browser.NewContextAsync(
            new()
            {
                ViewportSize = new() { Width = 360, Height = 640 },
            }
        );
        var console = await dispatcherBrowser.NewPageAsync();
        var phone = await driverBrowser.NewPageAsync();
        SetDefaultExpectTimeout((float)RunningService.Patience.TotalMilliseconds);
        Task PressAsync(string name) =>
            console.GetByRole(AriaRole.Button, new() { Name = name, Exact = true }).ClickAsync();

        await console.GotoAsync("/");
        await console.GetByLabel("Name").FillAsync("desk");
        await console.GetByLabel("Password").FillAsync("wrong");
        await PressAsync("Sign in");
        await Expect(console.GetByRole(AriaRole.Alert)).ToHaveTextAsync("The name or the password is wrong.");
        await console.GetByLabel("Password").FillAsync(Guarded.Password);
        await PressAsync("Sign in");

        await PressAsync("Driver links");
        await console.GetByRole(AriaRole.Dialog).GetByRole(AriaRole.Combobox).SelectOptionAsync("van-2");
        await PressAsync("New link");
        await phone.GotoAsync(await console.GetByLabel("The link").InputValueAsync());
        await Expect(phone.Locator(".connection-badge.live")).ToBeVisibleAsync();
        await Expect(phone).ToHaveURLAsync($"{guarded.Service.Address}driver?van=van-2");

        await PressAsync("Revoke");
        await Expect(phone.GetByText("This link is no longer valid")).ToBeVisibleAsync();

        await PressAsync("New link");
        await phone.GotoAsync(await console.GetByLabel("The link").InputValueAsync());
        await Expect(phone.Locator(".connection-badge.live")).ToBeVisibleAsync();

        // An installed page on an iPhone is never given a link, so it must be pasted.
        await PressAsync("Revoke");
        await phone.GetByLabel("Paste a new link").FillAsync("hello");
        await phone.GetByRole(AriaRole.Button, new() { Name = "Open" }).ClickAsync();
        await Expect(phone.GetByRole(AriaRole.Alert)).ToContainTextAsync("That is not a driver's link");
        await PageAudit.PassAsync(phone);
        await Expect(console.GetByLabel("The link")).ToBeHiddenAsync();
        await PressAsync("New link");
        await phone.GetByLabel("Paste a new link").FillAsync(await console.GetByLabel("The link").InputValueAsync());
        await phone.GetByRole(AriaRole.Button, new() { Name = "Open" }).ClickAsync();
        await Expect(phone.Locator(".connection-badge.live")).ToBeVisibleAsync();

        await console.Keyboard.PressAsync("Escape");
        await PressAsync("Sign out");
        await Expect(console).ToHaveURLAsync("/signin");
    }
}
