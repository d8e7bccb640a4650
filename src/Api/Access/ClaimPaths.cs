using System.Text.Json;

namespace Recovery.Api;

/// <summary>
/// Where in a token its holder's role, crew, recovery and name stand. Each is a list of paths, tried in order. A path
/// has dots between names, as Keycloak's <c>realm_access.roles</c>, and a name may have dots itself, as Auth0's
/// <c>https://example.org/roles</c>.
/// </summary>
internal sealed record ClaimPaths(string[] Role, string[] Crew, string[] Recovery, string[] Name)
{
    /// <summary>A local token's, and Keycloak's places for the roles of a client and of the realm.</summary>
    public static ClaimPaths Usual(string audience) =>
        new(
            ["roles", $"resource_access.{audience}.roles", "realm_access.roles"],
            ["crew"],
            ["recovery"],
            ["preferred_username", "sub"]
        );

    /// <summary>
    /// The texts at a path: its value, or the items of its array. None if the token has no such claim.
    /// </summary>
    public static List<string> ValuesAt(JsonElement claims, string path)
    {
        var values = Find(claims, path)
            .SelectMany(value =>
                value.ValueKind == JsonValueKind.Array ? [.. value.EnumerateArray()] : new[] { value }
            );
        return [.. values.Select(value => value.ToString().Trim()).Where(text => text.Length > 0)];
    }

    private static IEnumerable<JsonElement> Find(JsonElement parent, string path)
    {
        foreach (var member in parent.ValueKind == JsonValueKind.Object ? parent.EnumerateObject().ToList() : [])
        {
            // Providers differ in whether they say role or roles.
            if (member.Name == path || (member.Name, path) is ("role", "roles"))
            {
                yield return member.Value;
            }
            else if (path.StartsWith($"{member.Name}.", StringComparison.Ordinal))
            {
                foreach (var value in Find(member.Value, path[(member.Name.Length + 1)..]))
                {
                    yield return value;
                }
            }
        }
    }
}
