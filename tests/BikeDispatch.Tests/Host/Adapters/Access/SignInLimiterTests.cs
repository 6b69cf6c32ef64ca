using BikeDispatch.Host.Adapters.Access;
using Microsoft.Extensions.Time.Testing;

namespace BikeDispatch.Tests.Host.Adapters.Access;

public sealed class SignInLimiterTests
{
    private readonly FakeTimeProvider time = new();

    [Fact]
    public void A_key_gets_its_tries_back_one_minute_after_its_first()
    {
        var limiter = new SignInLimiter(time, triesPerKey: 1);
        time.Advance(SignInLimiter.Window / 2);
        Assert.True(limiter.TryUse("first"));

        time.Advance(SignInLimiter.Window / 2);
        Assert.False(limiter.TryUse("first"));
        Assert.True(limiter.TryUse("second"));

        time.Advance(SignInLimiter.Window / 2);
        Assert.True(limiter.HasTriesLeft("first"));
        Assert.False(limiter.HasTriesLeft("second"));
    }

    [Fact]
    public void A_full_limiter_counts_no_new_key_until_an_old_one_expires()
    {
        var limiter = new SignInLimiter(time, triesPerKey: 5, maxKeys: 1);
        Assert.Equal(1, limiter.Add("first"));
        Assert.Equal(0, limiter.Add("second"));
        Assert.Equal(2, limiter.Add("first"));

        time.Advance(SignInLimiter.Window);
        Assert.Equal(1, limiter.Add("second"));
    }
}
