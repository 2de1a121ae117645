package dev.prone.web;

import static org.awaitility.Awaitility.await;

import dev.prone.Needs;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.logging.Level;
import org.openqa.selenium.By;
import org.openqa.selenium.WindowType;
import org.openqa.selenium.chrome.ChromeDriver;
import org.openqa.selenium.chrome.ChromeDriverService;
import org.openqa.selenium.chrome.ChromeOptions;
import org.openqa.selenium.interactions.Actions;
import org.openqa.selenium.logging.LogEntry;
import org.openqa.selenium.logging.LogType;

/** A new tab of headless Chromium, which is started once for the JVM. */
final class Browser implements AutoCloseable {
  private static ChromeDriver running;

  private final ChromeDriver driver = chromium();
  private final String blankTab = driver.getWindowHandle();

  Browser() {
    driver.switchTo().newWindow(WindowType.TAB);
  }

  private static synchronized ChromeDriver chromium() {
    if (running == null) {
      running = start();
      Runtime.getRuntime().addShutdownHook(new Thread(running::quit));
    }
    return running;
  }

  private static ChromeDriver start() {
    ChromeOptions options =
        new ChromeOptions()
            .setBinary(Needs.program("chromium").toFile())
            .addArguments(
                "--headless",
                "--lang=en-GB",
                "--window-size=1280,900",
                "--disable-gpu",
                "--disable-quic",
                "--disable-dev-shm-usage",
                "--disable-background-networking",
                "--disable-component-update",
                "--disable-sync");
    if ("root".equals(System.getProperty("user.name"))) {
      options.addArguments("--no-sandbox");
    }
    options.setCapability(ChromeOptions.LOGGING_PREFS, Map.of(LogType.BROWSER, "ALL"));
    return new ChromeDriver(
        new ChromeDriverService.Builder()
            .usingDriverExecutable(Needs.program("chromedriver").toFile())
            .build(),
        options);
  }

  /** In a new page, with an empty console. */
  void open(String address) {
    driver.get("about:blank");
    errors();
    driver.get(address);
  }

  /** Opens a second tab, does something there, and comes back. */
  void inAnotherTab(String address, Runnable work) {
    String first = driver.getWindowHandle();
    driver.switchTo().newWindow(WindowType.TAB).get(address);
    work.run();
    driver.close();
    driver.switchTo().window(first);
  }

  String address() {
    return driver.getCurrentUrl();
  }

  Object script(String body, Object... arguments) {
    return driver.executeScript(body, arguments);
  }

  /** What a user can see of the elements that match. */
  String text(String selector) {
    return (String)
        script(
            "return [...document.querySelectorAll(arguments[0])].filter(e => e.checkVisibility())"
                + ".map(e => e.ariaLabel ?? e.innerText).join('\\n')",
            selector);
  }

  /** Of a chart's height, the most that its dark line covers within ten pixels of its width. */
  double steepestLine(String chart) {
    String body =
        """
        const canvas = document.querySelector(arguments[0] + ' canvas');
        const area = canvas.parentNode.querySelector('.u-over');
        const [width, height] = [area.offsetWidth, area.offsetHeight];
        const copy = new OffscreenCanvas(width, height).getContext('2d', { willReadFrequently: true });
        copy.drawImage(canvas, -area.offsetLeft, -area.offsetTop);
        let most = 0;
        for (let x = 0; x + 10 < width; x += 2) {
          const { data } = copy.getImageData(x, 0, 10, height);
          const rows = new Set();
          for (let i = 0; i < data.length; i += 4) {
            if (Math.max(data[i], data[i + 1], data[i + 2]) < 80 && data[i + 3] > 80) rows.add(Math.floor(i / 40));
          }
          most = Math.max(most, rows.size);
        }
        return most / height;
        """;

    return ((Number) script(body, chart)).doubleValue();
  }

  /** How many shades a chart has that each cover some hundred pixels, as a fan's bands do. */
  long translucentShades(String chart) {
    String body =
        """
        const canvas = document.querySelector(arguments[0] + ' canvas');
        const copy = new OffscreenCanvas(canvas.width, canvas.height).getContext('2d');
        copy.drawImage(canvas, 0, 0);
        const { data } = copy.getImageData(0, 0, canvas.width, canvas.height);
        const pixels = new Array(256).fill(0);
        for (let i = 0; i < data.length; i += 4) {
          if (data[i + 2] > data[i] + 80) pixels[data[i + 3]]++;
        }
        return pixels.slice(20, 250).filter(count => count > 500).length;
        """;
    return (Long) script(body, chart);
  }

  void awaitText(String selector, String part) {
    awaitText(selector, text -> text.contains(part));
  }

  void awaitText(String selector, Predicate<String> wanted) {
    await(selector).atMost(Site.PATIENCE).until(() -> text(selector), wanted);
  }

  void click(String selector) {
    driver.findElement(By.cssSelector(selector)).click();
  }

  /** Drags a file from the desktop over the page, and lets go of it. */
  void drop(Path file) {
    Map<String, Object> data =
        Map.of("items", List.of(), "files", List.of(file.toString()), "dragOperationsMask", 1);
    Consumer<String> drag =
        type ->
            driver.executeCdpCommand(
                "Input.dispatchDragEvent", Map.of("type", type, "x", 300, "y", 300, "data", data));
    drag.accept("dragEnter");
    // A browser ignores a drop until the page has accepted the drag.
    await()
        .atMost(Site.PATIENCE)
        .until(
            () -> {
              drag.accept("dragOver");
              return (Boolean) script("return document.body.classList.contains('dropping')");
            });
    drag.accept("drop");
  }

  void type(String selector, CharSequence... keys) {
    driver.findElement(By.cssSelector(selector)).sendKeys(keys);
  }

  void press(CharSequence... keys) {
    new Actions(driver).sendKeys(keys).perform();
  }

  void setWidth(int pixels) {
    driver.executeCdpCommand(
        "Emulation.setDeviceMetricsOverride",
        Map.of("width", pixels, "height", 900, "deviceScaleFactor", 1, "mobile", false));
  }

  /** What the console has gathered since this was last asked. */
  List<String> errors() {
    return driver.manage().logs().get(LogType.BROWSER).getAll().stream()
        .filter(entry -> entry.getLevel().intValue() >= Level.WARNING.intValue())
        .map(LogEntry::getMessage)
        .toList();
  }

  @Override
  public void close() {
    driver.executeCdpCommand("Network.clearBrowserCookies", Map.of());
    for (String tab : driver.getWindowHandles()) {
      if (!tab.equals(blankTab)) {
        driver.switchTo().window(tab).close();
      }
    }
    driver.switchTo().window(blankTab);
  }
}
