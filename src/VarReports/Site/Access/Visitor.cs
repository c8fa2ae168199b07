using System.Security.Claims;
using Microsoft.AspNetCore.Components.Authorization;

namespace VarReports.Site.Access;

/// <summary>
/// What the person behind a page may do. A circuit's events pass no middleware, so every handler that writes calls
/// <see cref="EnsureCanEditAsync"/> first. In bUnit, register an <see cref="AccessSettings"/>, call AddSiteAccess(),
/// then AddAuthorization().SetAuthorized("name").SetRoles(Visitor.Editor).
/// </summary>
internal sealed class Visitor(AuthenticationStateProvider authentication, AccessSettings settings, SignIns signIns)
{
    public const string Editor = "editor";
    public const string Reader = "reader";
    public const string SignInPath = "/sign-in";
    public const string SignOutUrl = "/sign-out";

    /// <summary>Whether there is an editor key to sign in with.</summary>
    public bool CanSignIn => settings.HasEditorKey;

    /// <summary>The sign-in page, which leads back to the given page of this site.</summary>
    public static string SignInUrl(string returnTo)
    {
        var path = returnTo.StartsWith('/') ? returnTo : new Uri(returnTo).PathAndQuery;
        return $"{SignInPath}?returnUrl={Uri.EscapeDataString(path)}";
    }

    public async Task<bool> IsSignedInAsync() => signIns.IsCurrent(await UserAsync());

    public async Task<bool> CanEditAsync()
    {
        var user = await UserAsync();
        return user.IsInRole(Editor) && !signIns.HasEnded(user);
    }

    /// <exception cref="UnauthorizedAccessException">The visitor may not edit; the message says what to do.</exception>
    public async Task EnsureCanEditAsync()
    {
        if (!await CanEditAsync())
        {
            throw new UnauthorizedAccessException(settings.WhyReadOnly);
        }
    }

    private async Task<ClaimsPrincipal> UserAsync() => (await authentication.GetAuthenticationStateAsync()).User;
}
