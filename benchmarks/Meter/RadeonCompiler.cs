using System.Runtime.InteropServices;
using System.Text;
using Silk.NET.Vulkan;

namespace Relievo.Benchmarks;

/// <summary>
/// Compiles fragment shaders for a Radeon RX 6800 (navi21, RDNA 2) with RADV, Mesa's Vulkan driver. Told which chip to assume,
/// that driver makes pipelines with no GPU present. The device lasts as long as the process.
/// </summary>
internal sealed unsafe partial class RadeonCompiler
{
    /// <summary>How many <c>vec4</c> outputs a fragment shader has.</summary>
    private const int ColorTargets = 3;

    private const string Missing =
        "Mesa's Radeon Vulkan driver is not installed, or no longer runs without a GPU (on Debian 12: mesa-vulkan-drivers).";

    private readonly Vk _vk;
    private readonly Device _device;
    private readonly PipelineLayout _layout;
    private readonly ShaderModule _vertexStage;

    /// <param name="vertexStage">SPIR-V that feeds every fragment shader's inputs.</param>
    public RadeonCompiler(byte[] vertexStage)
    {
        try
        {
            // The driver reads the C library's environment, which .NET's own setter leaves alone.
            _ = SetEnvironment("RADV_FORCE_FAMILY", "navi21", 1);
            _ = SetEnvironment("RADV_PERFTEST", "pswave32", 1);
            _ = SetEnvironment("VK_LOADER_DRIVERS_SELECT", "radeon*", 1);
            _vk = Vk.GetApi();
        }
        catch (Exception failure) when (failure is FileNotFoundException or DllNotFoundException)
        {
            throw new MeterException(Missing);
        }

        _device = CreateDevice(FindRadeon());
        _layout = CreateLayout();
        _vertexStage = CreateModule(vertexStage);
    }

    /// <summary>The fragment stage's disassembly, and the vector registers that a wave of it is given.</summary>
    public (string Listing, int Registers) Compile(byte[] fragmentStage)
    {
        ShaderModule module = CreateModule(fragmentStage);
        Pipeline pipeline = CreatePipeline(module);
        var whole = new PipelineInfoKHR(pipeline: pipeline);
        PipelineExecutablePropertiesKHR[] stages = Query(
            "vkGetPipelineExecutablePropertiesKHR", &whole, new PipelineExecutablePropertiesKHR(pNext: null));
        var fragment = new PipelineExecutableInfoKHR(
            pipeline: pipeline,
            executableIndex: (uint)Array.FindIndex(stages, stage => stage.Stages == ShaderStageFlags.FragmentBit));

        (string, int) result = (ReadListing(fragment), ReadRegisters(fragment));
        _vk.DestroyPipeline(_device, pipeline, null);
        _vk.DestroyShaderModule(_device, module, null);
        return result;
    }

    [LibraryImport("libc", EntryPoint = "setenv", StringMarshalling = StringMarshalling.Utf8)]
    private static partial int SetEnvironment(string name, string value, int overwrite);

    private static string Text(byte* terminated) => Marshal.PtrToStringUTF8((nint)terminated)!;

    private static void Check(Result result)
    {
        if (result < 0)
        {
            throw new MeterException($"the Radeon driver failed with {result}.");
        }
    }

    private PhysicalDevice FindRadeon()
    {
        const uint Amd = 0x1002;
        var application = new ApplicationInfo(apiVersion: Vk.Version13);
        var creation = new InstanceCreateInfo(pApplicationInfo: &application);
        if (_vk.CreateInstance(in creation, null, out Instance instance) != Result.Success)
        {
            throw new MeterException(Missing);
        }

        uint count = 16;
        PhysicalDevice* devices = stackalloc PhysicalDevice[(int)count];
        bool listed = _vk.EnumeratePhysicalDevices(instance, &count, devices) >= 0;
        for (int i = 0; listed && i < count; i++)
        {
            if (_vk.GetPhysicalDeviceProperties(devices[i]).VendorID == Amd)
            {
                return devices[i];
            }
        }

        throw new MeterException(Missing);
    }

    private Device CreateDevice(PhysicalDevice radeon)
    {
        fixed (byte* extension = "VK_KHR_pipeline_executable_properties"u8)
        {
            byte* extensions = extension;
            float priority = 1;
            var queue = new DeviceQueueCreateInfo(queueCount: 1, pQueuePriorities: &priority);
            var core = new PhysicalDeviceVulkan13Features(dynamicRendering: true);
            var listings = new PhysicalDevicePipelineExecutablePropertiesFeaturesKHR(pNext: &core, pipelineExecutableInfo: true);
            var creation = new DeviceCreateInfo(
                pNext: &listings, queueCreateInfoCount: 1, pQueueCreateInfos: &queue,
                enabledExtensionCount: 1, ppEnabledExtensionNames: &extensions);
            Check(_vk.CreateDevice(radeon, in creation, null, out Device device));
            return device;
        }
    }

    private PipelineLayout CreateLayout()
    {
        const int Count = Glslang.UniformBinding + 1;
        DescriptorSetLayoutBinding* bindings = stackalloc DescriptorSetLayoutBinding[Count];
        for (uint i = 0; i < Count; i++)
        {
            DescriptorType type =
                i == Glslang.UniformBinding ? DescriptorType.UniformBuffer : DescriptorType.CombinedImageSampler;
            bindings[i] = new DescriptorSetLayoutBinding(i, type, 1, ShaderStageFlags.FragmentBit);
        }

        var setCreation = new DescriptorSetLayoutCreateInfo(bindingCount: Count, pBindings: bindings);
        Check(_vk.CreateDescriptorSetLayout(_device, in setCreation, null, out DescriptorSetLayout set));
        var creation = new PipelineLayoutCreateInfo(setLayoutCount: 1, pSetLayouts: &set);
        Check(_vk.CreatePipelineLayout(_device, in creation, null, out PipelineLayout layout));
        return layout;
    }

    private ShaderModule CreateModule(byte[] spirv)
    {
        fixed (byte* code = spirv)
        {
            var creation = new ShaderModuleCreateInfo(codeSize: (nuint)spirv.Length, pCode: (uint*)code);
            Check(_vk.CreateShaderModule(_device, in creation, null, out ShaderModule module));
            return module;
        }
    }

    // The least state that makes a pipeline. Float targets leave the outputs unconverted.
    private Pipeline CreatePipeline(ShaderModule fragmentStage)
    {
        Format* formats = stackalloc Format[ColorTargets];
        PipelineColorBlendAttachmentState* writes = stackalloc PipelineColorBlendAttachmentState[ColorTargets];
        new Span<Format>(formats, ColorTargets).Fill(Format.R32G32B32A32Sfloat);
        new Span<PipelineColorBlendAttachmentState>(writes, ColorTargets).Fill(new(colorWriteMask: (ColorComponentFlags)0b1111));
        DynamicState* unset = stackalloc[] { DynamicState.Viewport, DynamicState.Scissor, DynamicState.LineWidth };

        var targets = new PipelineRenderingCreateInfo(colorAttachmentCount: ColorTargets, pColorAttachmentFormats: formats);
        var blending = new PipelineColorBlendStateCreateInfo(attachmentCount: ColorTargets, pAttachments: writes);
        var dynamic = new PipelineDynamicStateCreateInfo(dynamicStateCount: 3, pDynamicStates: unset);
        var vertices = new PipelineVertexInputStateCreateInfo(flags: 0);
        var triangles = new PipelineInputAssemblyStateCreateInfo(topology: PrimitiveTopology.TriangleList);
        var viewport = new PipelineViewportStateCreateInfo(viewportCount: 1, scissorCount: 1);
        var raster = new PipelineRasterizationStateCreateInfo(polygonMode: PolygonMode.Fill);
        var samples = new PipelineMultisampleStateCreateInfo(rasterizationSamples: SampleCountFlags.Count1Bit);
        fixed (byte* entry = "main"u8)
        {
            PipelineShaderStageCreateInfo* stages = stackalloc PipelineShaderStageCreateInfo[]
            {
                new(stage: ShaderStageFlags.VertexBit, module: _vertexStage, pName: entry),
                new(stage: ShaderStageFlags.FragmentBit, module: fragmentStage, pName: entry),
            };
            var creation = new GraphicsPipelineCreateInfo(
                pNext: &targets,
                flags: PipelineCreateFlags.CreateCaptureStatisticsBitKhr
                    | PipelineCreateFlags.CreateCaptureInternalRepresentationsBitKhr,
                stageCount: 2, pStages: stages, pVertexInputState: &vertices, pInputAssemblyState: &triangles,
                pViewportState: &viewport, pRasterizationState: &raster, pMultisampleState: &samples,
                pColorBlendState: &blending, pDynamicState: &dynamic, layout: _layout);
            Check(_vk.CreateGraphicsPipelines(_device, default, 1, in creation, null, out Pipeline pipeline));
            return pipeline;
        }
    }

    private int ReadRegisters(PipelineExecutableInfoKHR stage) =>
        (int)Query("vkGetPipelineExecutableStatisticsKHR", &stage, new PipelineExecutableStatisticKHR(pNext: null))
            .First(statistic => Text(statistic.Name) == "VGPRs").Value.U64;

    private string ReadListing(PipelineExecutableInfoKHR stage)
    {
        const string Function = "vkGetPipelineExecutableInternalRepresentationsKHR";
        PipelineExecutableInternalRepresentationKHR[] forms =
            Query(Function, &stage, new PipelineExecutableInternalRepresentationKHR(pNext: null));
        int assembly = Array.FindIndex(forms, form => Text(form.Name) == "Assembly");

        // The first call gave each form's size. The second fills those that have a buffer.
        var text = new byte[forms[assembly].DataSize];
        fixed (byte* buffer = text)
        {
            forms[assembly].PData = buffer;
            Call(Function, &stage, forms);
        }

        return Encoding.UTF8.GetString(text).TrimEnd('\0');
    }

    // The extension's three queries have one shape: they count, or fill an array.
    private T[] Query<T>(string function, void* subject, T blank)
        where T : unmanaged
    {
        T[] items = [.. Enumerable.Repeat(blank, Call<T>(function, subject, []))];
        Call(function, subject, items);
        return items;
    }

    private int Call<T>(string function, void* subject, T[] items)
        where T : unmanaged
    {
        var query = (delegate* unmanaged<Device, void*, int*, void*, Result>)_vk.GetDeviceProcAddr(_device, function).Handle;
        int count = items.Length;
        fixed (T* first = items)
        {
            Check(query(_device, subject, &count, first));
        }

        return count;
    }
}
