using Relievo.Assets;

namespace Relievo.Tests;

/// <summary>A compiled program asks for each type in the assembly that held it then.</summary>
public sealed class MovedTypeTests
{
    [Theory]
    [InlineData(typeof(ReliefTracer), "Relievo")]
    [InlineData(typeof(MaterialOptions), "Relievo.Assets")]
    public void EveryPublicTypeIsFoundInTheAssemblyThatItWasReleasedIn(Type anyMoved, string released)
    {
        Assert.NotEqual(released, anyMoved.Assembly.GetName().Name);
        Assert.All(anyMoved.Assembly.GetExportedTypes(), type => Assert.Same(type, Type.GetType($"{type.FullName}, {released}")));
    }
}
