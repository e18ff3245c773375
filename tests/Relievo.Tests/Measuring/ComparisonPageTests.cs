namespace Relievo.Tests;

public sealed class ComparisonPageTests : IDisposable
{
    private const string Stage = "document.getElementById('stage')";
    private const string Name = "</script></title><img src=x onerror='document.title=1'> \"A&B\" {{data}} <!-- 庭";

    private readonly ScratchFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public async Task PageWorksAloneInChromiumAndKeepsNamesAsText()
    {
        File.WriteAllText(_folder["alone.html"], ComparisonPage.Write(Compared.Floor with { Warnings = [Name] }, Name));
        MeasuredPictures flat = Compared.Floor.Row("flat").Pictures!, truth = Compared.Floor.Row("displaced").Pictures!;
        using var browser = new Browser();
        await browser.Open(_folder["alone.html"]);

        Assert.Equal(Name, await browser.Evaluate<string>("document.querySelector('h1').textContent"));
        Assert.StartsWith(Name, await browser.Evaluate<string>("document.title"));
        Assert.Equal(Name, await browser.Evaluate<string>("document.querySelector('dd:last-child').textContent"));

        // The middle of the stage shows the truth or the technique, as the slider is dragged to either side of it.
        await browser.Click("flat");
        await browser.Drag(Stage, 0.5, 0.2);
        AssertMiddleShows(await browser.Look(Stage), truth.Shaded, flat.Shaded);
        await browser.Drag(Stage, 0.2, 0.8);
        AssertMiddleShows(await browser.Look(Stage), flat.Shaded, truth.Shaded);
        await browser.Click("Error");
        AssertMiddleShows(await browser.Look(Stage), flat.Errors, flat.Fetches);
        await browser.Click("Fetches");
        AssertMiddleShows(await browser.Look(Stage), flat.Fetches, flat.Errors);

        await browser.Click("Frame time");
        Assert.Equal(
            Compared.Floor.Techniques.Count + Compared.Floor.Sweep.Count + Compared.Floor.ToleranceSweep.Count,
            await browser.Evaluate<int>(
                "[...document.querySelectorAll('#plot circle')].filter(dot => dot.getBBox().x > 60).length"));
        Assert.Contains(
            Compared.Floor.Cheapest!.Options,
            await browser.Evaluate<string>("document.querySelector('section:last-child').innerText"));

        Assert.DoesNotContain(browser.Events, each => (string?)each["method"] is "Runtime.exceptionThrown" or "Log.entryAdded");
        Assert.EndsWith("alone.html", Assert.Single(
            browser.Events.Select(each => (string?)each["params"]?["request"]?["url"]).OfType<string>(),
            url => !url.StartsWith("data:", StringComparison.Ordinal)));
    }

    private static void AssertMiddleShows(PixelImage<byte> screen, PixelImage<byte> expected, PixelImage<byte> other)
    {
        double Difference(PixelImage<byte> picture) => picture.Pixels()
            .Where(pixel => Math.Abs(pixel.X - picture.Width / 2) < picture.Width / 5)
            .Average(pixel => Math.Abs(picture[pixel.X, pixel.Y][1] - screen[
                (2 * pixel.X + 1) * screen.Width / (2 * picture.Width),
                (2 * pixel.Y + 1) * screen.Height / (2 * picture.Height)][1]));

        Assert.InRange(Difference(expected), 0, Math.Min(6, Difference(other) / 2));
    }
}
