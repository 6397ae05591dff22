using System.Net;
using System.Net.NetworkInformation;
using System.Net.WebSockets;
using Suft3D.IO;
using Suft3D.Workbench.Hosting;

namespace Suft3D.Tests.Workbench;

/// <summary>Who the workbench answers. Every request here goes to the server that the test has started.</summary>
public sealed class ServerGuardTests : IDisposable
{
    private readonly Scratch scratch = new();
    private readonly HttpClient client = new(new HttpClientHandler { UseCookies = false, UseProxy = false });
    private readonly WorkbenchServer server;
    private readonly Uri address;

    public ServerGuardTests()
    {
        server = new(Directory.CreateDirectory(scratch.PathOf("site")).FullName, null, 0);
        address = new(server.Address);
    }

    public void Dispose()
    {
        client.Dispose();
        server.Dispose();
        scratch.Dispose();
    }

    [Fact]
    public async Task EveryPathNeedsTheToken()
    {
        foreach (string path in (string[])["/", "/workbench.js", "/export/report.html", "/_blazor/negotiate", "/_blazor", "/?token=", $"/{address.Query[..^1]}"])
        {
            Assert.Equal(HttpStatusCode.Unauthorized, await Status(path));
        }

        Assert.Equal(HttpStatusCode.Unauthorized, await Status("/", ("Cookie", $"suft3d-{address.Port}=guess")));
        Assert.Equal(HttpStatusCode.OK, await Status($"/{address.Query}"));
    }

    [Theory]
    [InlineData("Host", "other.test:PORT")]
    [InlineData("Host", "127.0.0.1.other.test:PORT")]
    [InlineData("Host", "127.0.0.1:1")]
    [InlineData("Origin", "http://other.test")]
    [InlineData("Origin", "http://127.0.0.1:1")]
    [InlineData("Origin", "null")]
    public async Task AnotherHostOrOriginIsRefusedEvenWithTheToken(string header, string value) =>
        Assert.Equal(HttpStatusCode.Forbidden, await Status($"/{address.Query}", (header, value.Replace("PORT", $"{address.Port}"))));

    [Fact]
    public async Task TheSocketOfThePageHasTheSameGuards()
    {
        string own = address.GetLeftPart(UriPartial.Authority);
        Assert.Equal(HttpStatusCode.SwitchingProtocols, await Connect(address.Query, own));
        Assert.Equal(HttpStatusCode.Unauthorized, await Connect("", own));
        Assert.Equal(HttpStatusCode.Forbidden, await Connect(address.Query, "http://other.test"));
    }

    [Fact]
    public async Task NoFileOfTheFolderIsServed()
    {
        scratch.Write("site/private.csv", "1,2");
        foreach (string path in (string[])["/private.csv", "/export/private.csv", "/export/..%2Fprivate.csv", "/.suft3d-workbench/last"])
        {
            Assert.Equal(HttpStatusCode.NotFound, await Status(path + address.Query));
        }
    }

    /// <summary>The system's table of listeners is read, and nothing is called.</summary>
    [Fact]
    public void ItListensOnLoopbackWhateverTheEnvironmentSays()
    {
        scratch.Write("other/appsettings.json", """{"Kestrel": {"Endpoints": {"Wide": {"Url": "http://*:0"}}}}""");
        using var other = new WorkbenchProcess(Repository.Program, scratch.PathOf("other"), ("ASPNETCORE_URLS", "http://*:0"), ("ASPNETCORE_PREFERHOSTINGURLS", "true"));
        IEnumerable<IPEndPoint> listeners = IPGlobalProperties.GetIPGlobalProperties().GetActiveTcpListeners().Where(listener => listener.Port == new Uri(other.Address).Port);
        Assert.Equal(IPAddress.Loopback, Assert.Single(listeners).Address);
    }

    [Fact]
    public void WhatCannotBeStartedIsRefusedWithItsCause()
    {
        string other = Directory.CreateDirectory(scratch.PathOf("other")).FullName;
        Assert.Contains("already open", Refusal(scratch.PathOf("site"), null, 0));
        Assert.Contains("is in use", Refusal(other, null, address.Port));
        Assert.Contains("no such file", Refusal(other, "absent.csv", 0));
        Assert.Contains("lies outside", Refusal(other, scratch.Write("outside.csv", "1,2"), 0));

        static string Refusal(string folder, string? file, int port) => Assert.Throws<InputException>(() => new WorkbenchServer(folder, file, port)).Message;
    }

    private async Task<HttpStatusCode> Status(string path, params (string Name, string Value)[] headers)
    {
        using var request = new HttpRequestMessage(HttpMethod.Get, new Uri(address, path));
        Array.ForEach(headers, header => request.Headers.Add(header.Name, header.Value));
        using HttpResponseMessage response = await client.SendAsync(request, TestContext.Current.CancellationToken);
        return response.StatusCode;
    }

    private async Task<HttpStatusCode> Connect(string query, string origin)
    {
        using var socket = new ClientWebSocket { Options = { CollectHttpResponseDetails = true, Proxy = null } };
        socket.Options.SetRequestHeader("Origin", origin);
        await Record.ExceptionAsync(() => socket.ConnectAsync(new($"ws://{address.Authority}/_blazor{query}"), TestContext.Current.CancellationToken));
        return socket.HttpStatusCode;
    }
}
