using System.Net;
using Microsoft.AspNetCore.DataProtection.KeyManagement;
using Suft3D.IO;
using Suft3D.Workbench.Editing;
using Suft3D.Workbench.Files;
using Suft3D.Workbench.Pages;

namespace Suft3D.Workbench.Hosting;

/// <summary>The workbench's web server, on loopback. It takes nothing from the environment or from files of settings, so they cannot open it wider.</summary>
internal sealed class WorkbenchServer : IDisposable
{
    private readonly Workspace workspace;
    private readonly WebApplication application;

    /// <param name="folder">The only one that it reads and writes.</param>
    /// <param name="file">To open, by its path from there. With none, it takes up what was open last.</param>
    /// <param name="port">0 takes any that is free.</param>
    public WorkbenchServer(string folder, string? file, int port)
    {
        var files = new WorkFolder(folder);
        if (file is not null && !File.Exists(files.PathOf(file)))
        {
            throw new InputException(new(file), "no such file");
        }

        workspace = new(files);
        var guard = new Guard();
        application = Build(port);
        application.Use(guard.Check);
        application.UseRouting();
        application.UseAntiforgery();
        MapFiles();
        application.MapRazorComponents<App>().AddInteractiveServerRenderMode(options => options.ContentSecurityFrameAncestorsPolicy = "'none'");
        try
        {
            application.Start();
        }
        catch (Exception error) when (error is IOException or System.Net.Sockets.SocketException)
        {
            workspace.Dispose();
            throw new InputException(new("--port"), $"port {port} is in use, or is not allowed; give another, or leave it out");
        }

        new Actions(workspace).Open(opening => file is null ? opening.Last() : opening.File(file, isRestart: true));
        Address = $"{application.Urls.Single()}/?token={guard.Token}";
    }

    /// <summary>With its token.</summary>
    public string Address { get; }

    public void Dispose()
    {
        workspace.Dispose();
        application.StopAsync().GetAwaiter().GetResult();
        ((IDisposable)application).Dispose();
    }

    private static string TypeOf(string name) =>
        Path.GetExtension(name) switch
        {
            ".js" => "text/javascript; charset=utf-8",
            ".css" => "text/css; charset=utf-8",
            ".html" => "text/html; charset=utf-8",
            _ => "application/octet-stream",
        };

    private WebApplication Build(int port)
    {
        WebApplicationBuilder builder = WebApplication.CreateEmptyBuilder(new() { ContentRootPath = workspace.Folder.Root, ApplicationName = typeof(App).Assembly.GetName().Name });
        builder.WebHost.UseKestrelCore().ConfigureKestrel(kestrel => kestrel.Listen(IPAddress.Loopback, port));
        builder.Services.AddRouting().AddRazorComponents().AddInteractiveServerComponents();
        builder.Services.Configure<KeyManagementOptions>(options => options.XmlRepository = new KeysInMemory());
        builder.Services.Configure<HostOptions>(options => options.ShutdownTimeout = TimeSpan.FromSeconds(1));
        builder.Services.AddSingleton<IHostLifetime, OwnedLifetime>().AddSingleton(workspace).AddSingleton(new Actions(workspace));
        return builder.Build();
    }

    private void MapFiles()
    {
        foreach (string name in (string[])["blazor.web.js", "workbench.js", "workbench.css", "report.js", "report.css"])
        {
            string text = Embedded.Text(name, name.StartsWith("report", StringComparison.Ordinal) ? null : typeof(App).Assembly);
            application.MapGet($"/{name}", context => Results.Text(text, TypeOf(name)).ExecuteAsync(context));
        }

        application.MapGet("/export/{name}", context => Exported(context, (string)context.GetRouteValue("name")!).ExecuteAsync(context));
    }

    /// <summary>Only the files of the last export are served. A report runs apart from the workbench's page.</summary>
    private IResult Exported(HttpContext context, string name)
    {
        string path = workspace.Exported is var (place, names) && names.Contains(name) ? $"{place}/{name}" : "";
        try
        {
            context.Response.Headers.ContentSecurityPolicy = "sandbox allow-scripts; frame-ancestors 'none'";
            return path.Length == 0 ? Results.NotFound() : Results.Bytes(workspace.Folder.Read(path), TypeOf(name), name.EndsWith(".html", StringComparison.Ordinal) ? null : name);
        }
        catch (InputException)
        {
            return Results.NotFound();
        }
    }

    /// <summary>The command handles Ctrl-C itself.</summary>
    private sealed class OwnedLifetime : IHostLifetime
    {
        public Task WaitForStartAsync(CancellationToken cancellationToken) => Task.CompletedTask;

        public Task StopAsync(CancellationToken cancellationToken) => Task.CompletedTask;
    }
}
