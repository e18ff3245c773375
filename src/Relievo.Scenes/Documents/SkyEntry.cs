using System.Collections.Immutable;

namespace Relievo.Scenes;

/// <summary>A <see cref="Relievo.Sky"/> whose faces are named, not read.</summary>
internal sealed record SkyEntry
{
    /// <summary>One image, one folder or six faces; none is the procedural sky.</summary>
    public ImmutableArray<string> Sources { get; init; } = [];

    /// <summary>Everything but the faces.</summary>
    public Sky Sky { get; init; } = new();
}
