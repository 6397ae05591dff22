using System.Security.Cryptography;
using System.Text;

namespace Suft3D.Workbench.Hosting;

/// <summary>Lets in only the user's own browser: other users of the computer lack the token, and other sites have another Host or Origin.</summary>
internal sealed class Guard
{
    private const int TokenDigits = 48;

    private const string Policy =
        "default-src 'none'; script-src 'self'; style-src 'self' 'unsafe-inline'; img-src 'self' data:; connect-src 'self'; base-uri 'self'; form-action 'none'; frame-ancestors 'none'";

    public string Token { get; } = RandomNumberGenerator.GetHexString(TokenDigits, lowercase: true);

    public Task Check(HttpContext context, RequestDelegate next)
    {
        HttpRequest request = context.Request;
        IHeaderDictionary headers = context.Response.Headers;
        int port = context.Connection.LocalPort;
        headers.ContentSecurityPolicy = Policy;
        headers.XContentTypeOptions = "nosniff";
        headers.CacheControl = "no-store";
        headers["Referrer-Policy"] = "same-origin";
        headers["Cross-Origin-Resource-Policy"] = "same-origin";

        bool isOurHost = request.Host.Host is "127.0.0.1" or "localhost" && (request.Host.Port ?? 80) == port;
        bool isOurOrigin = request.Headers.Origin.Count == 0 || request.Headers.Origin == $"http://{request.Host}";
        if (!isOurHost || !isOurOrigin)
        {
            return Refuse(context, StatusCodes.Status403Forbidden, "The workbench answers only its own page, at the address that it printed.");
        }

        // A browser sends a cookie to every port of a host, so each workbench has a name of its own for it.
        string cookie = $"suft3d-{port}";
        if (IsToken(request.Query["token"]))
        {
            context.Response.Cookies.Append(cookie, Token, new() { HttpOnly = true, SameSite = SameSiteMode.Strict });
            return next(context);
        }

        return IsToken(request.Cookies[cookie]) ? next(context) : Refuse(context, StatusCodes.Status401Unauthorized, "Open the whole address that suft3d workbench printed, with its token.");
    }

    private static Task Refuse(HttpContext context, int status, string reason)
    {
        context.Response.StatusCode = status;
        context.Response.ContentType = "text/plain; charset=utf-8";
        return context.Response.WriteAsync(reason);
    }

    private bool IsToken(string? given) => given is not null && CryptographicOperations.FixedTimeEquals(Encoding.UTF8.GetBytes(given), Encoding.UTF8.GetBytes(Token));
}
