using System.Runtime.CompilerServices;
using Relievo.Assets;

// Programs that were compiled when these types were in this assembly look for them here. Relievo.Scenes pins their members.
#pragma warning disable RS0016, RS0041

[assembly: TypeForwardedTo(typeof(GreenConvention))]
[assembly: TypeForwardedTo(typeof(MaterialOptions))]
[assembly: TypeForwardedTo(typeof(Polarity))]
