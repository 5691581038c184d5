// Comforts of the judges' desk: every page works without them.
(function () {
  "use strict";

  function all(selector) {
    return Array.prototype.slice.call(document.querySelectorAll(selector));
  }

  function boxesOf(id) {
    return all("input[type=checkbox][form='" + id + "']");
  }

  function showTicked() {
    all("form.many").forEach(function (form) {
      var id = form.getAttribute("id");
      var count = boxesOf(id).filter(function (box) { return box.checked; }).length;
      form.querySelector("[data-count]").textContent = count;
      form.classList.toggle("wanted", count > 0);
      form.classList.toggle("idle", count === 0);
    });
  }

  all("[data-all]").forEach(function (master) {
    master.parentNode.hidden = false;
    master.addEventListener("change", function () {
      boxesOf(master.getAttribute("data-all")).forEach(function (box) { box.checked = master.checked; });
    });
  });
  document.addEventListener("change", showTicked);
  window.addEventListener("pageshow", showTicked);
  showTicked();

  // An answer that is half typed outlasts a decision, and follows to the form with files.
  all("form:not(.many) textarea").forEach(function (answer) {
    var pick = answer.form.querySelector("[name=pick]");
    var letter = /(?:letter|protest)=(\d+)/.exec(pick ? pick.value : "");
    if (!letter) return;
    var name = answer.form.getAttribute("action").split("decide/")[0] + " draft " + letter[1];
    answer.value = answer.value || sessionStorage.getItem(name) || "";
    answer.addEventListener("input", function () { sessionStorage.setItem(name, answer.value); });
    answer.form.addEventListener("submit", function () { sessionStorage.removeItem(name); });
  });

  // When the judging is over the page renews itself, unless the judge has begun to work on it.
  var notice = document.querySelector("[data-progress]");
  var isTouched = false;
  ["input", "scroll", "pointerdown", "keydown"].forEach(function (name) {
    window.addEventListener(name, function () { isTouched = true; }, true);
  });

  function ask() {
    fetch(notice.getAttribute("data-progress")).then(function (answer) { return answer.json(); }).then(function (progress) {
      if (progress.behind) return setTimeout(ask, 700);
      var link = notice.querySelector("a");
      if (!isTouched && link.href === location.href.split("#")[0] && !document.querySelector("form.narrow")) {
        keepMessages();
        return location.reload();
      }
      notice.firstChild.textContent = notice.getAttribute("data-done") + " ";
    }, function () {});
  }

  // The confirmation of a decision must outlast that renewal.
  function keepMessages() {
    var shown = all("[data-flashed]").map(function (it) { return [it.className, it.textContent]; });
    sessionStorage.setItem("flashed", JSON.stringify(shown));
  }

  JSON.parse(sessionStorage.getItem("flashed") || "[]").reverse().forEach(function (kept) {
    var message = document.createElement("p");
    message.className = kept[0];
    message.textContent = kept[1];
    document.querySelector("main").insertAdjacentElement("afterbegin", message);
  });
  sessionStorage.removeItem("flashed");
  if (notice && window.fetch) setTimeout(ask, 400);
})();
