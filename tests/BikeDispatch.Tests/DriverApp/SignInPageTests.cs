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
        await using var office = await chromium.Browser.NewContextAsync(
            new() { BaseURL = guarded.Service.Address.ToString() }
        );
        await using var cab = await chromium.Browser.NewContextAsync();
        var desk = await office.NewPageAsync();
        var phone = await cab.NewPageAsync();
        SetDefaultExpectTimeout((float)RunningService.Patience.TotalMilliseconds);
        Task PressAsync(string name) =>
            desk.GetByRole(AriaRole.Button, new() { Name = name, Exact = true }).ClickAsync();

        await desk.GotoAsync("/");
        await desk.GetByLabel("Name").FillAsync("desk");
        await desk.GetByLabel("Password").FillAsync("wrong");
        await PressAsync("Sign in");
        await Expect(desk.GetByRole(AriaRole.Alert)).ToHaveTextAsync("The name or the password is wrong.");
        await desk.GetByLabel("Password").FillAsync(Guarded.Password);
        await PressAsync("Sign in");

        await PressAsync("Driver links");
        await desk.GetByRole(AriaRole.Dialog).GetByRole(AriaRole.Combobox).SelectOptionAsync("van-2");
        await PressAsync("New link");
        await phone.GotoAsync(await desk.GetByLabel("The link").InputValueAsync());
        await Expect(phone.Locator(".link-badge.live")).ToBeVisibleAsync();
        await Expect(phone).ToHaveURLAsync($"{guarded.Service.Address}driver?van=van-2");

        await PressAsync("Revoke");
        await Expect(phone.GetByText("This link is no longer valid")).ToBeVisibleAsync();

        await PressAsync("New link");
        await phone.GotoAsync(await desk.GetByLabel("The link").InputValueAsync());
        await Expect(phone.Locator(".link-badge.live")).ToBeVisibleAsync();

        await desk.Keyboard.PressAsync("Escape");
        await PressAsync("Sign out");
        await Expect(desk).ToHaveURLAsync("/signin");
    }
}
