using Microsoft.Playwright;

namespace Recovery.Tests;

internal static class ClippedText
{
    /// <summary>
    /// A list's column of prose is cut by design. A timeline's bar may hide its name, but not a part of it.
    /// </summary>
    private const string Finder = """
        () => {
          const isOutside = (text, element) => {
            const sides = [["overflowX", "left", "right"], ["overflowY", "top", "bottom"]];
            return sides.some(([overflow, from, to]) => {
              for (let box = element; box; box = box.parentElement) {
                const style = getComputedStyle(box);
                if (["auto", "scroll"].includes(style[overflow])) return false;
                const edges = box.getBoundingClientRect();
                const clips = style[overflow] !== "visible" || (box === document.body && from === "left");
                if (clips && (text[from] < edges[from] - 1 || text[to] > edges[to] + 1)) return true;
              }
              return false;
            });
          };
          const found = [];
          const texts = document.createTreeWalker(document.body, NodeFilter.SHOW_TEXT);
          while (texts.nextNode()) {
            const { parentElement: element, data } = texts.currentNode;
            if (!data.trim() || element.closest(".body .remarks")) continue;
            const range = document.createRange();
            range.selectNode(texts.currentNode);
            const bottom = element.closest(".bar")?.getBoundingClientRect().bottom ?? Infinity;
            const lines = [...range.getClientRects()].filter((line) => line.top < bottom - 2);
            if (lines.some((line) => isOutside(line, element))) found.push(data);
          }
          return found.join("\n");
        }
        """;

    /// <summary>Each text of which a part is hidden, where no scrolling brings it into sight.</summary>
    public static Task<string> ClippedTextAsync(this IPage page) => page.EvaluateAsync<string>(Finder);
}
