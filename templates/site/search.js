// Narrows the page to the rows whose call holds what is typed. Written for old phones' browsers too.
(function () {
  "use strict";
  var form = document.querySelector("form.search");
  if (!form) return;
  var input = form.querySelector("input");
  var status = form.querySelector("[role=status]");
  var LOOK_ALIKES = "АВЕКМНОРСТУХІØ\\";
  var LATIN = "ABEKMHOPCTYXI0/";
  var found = {};

  function all(selector) {
    return Array.prototype.slice.call(document.querySelectorAll(selector));
  }

  function fold(text) {
    return text.toUpperCase().replace(/\s/g, "").replace(/./g, function (letter) {
      return LATIN.charAt(LOOK_ALIKES.indexOf(letter)) || letter;
    });
  }

  var rows = all("[data-call]").map(function (element) {
    return { element: element, calls: element.getAttribute("data-call").trim().split(" ").map(fold) };
  });

  function narrow() {
    var wanted = fold(input.value);
    found = Object.create(null);
    rows.forEach(function (row) {
      var calls = row.calls.filter(function (call) { return call.indexOf(wanted) >= 0; });
      calls.forEach(function (call) { found[call] = found[call] || row.element; });
      if (row.element.hidden !== !calls.length) row.element.hidden = !calls.length;
    });
    all("[data-group]").forEach(function (group) {
      group.hidden = !group.querySelector("[data-call]:not([hidden])");
    });
    // What stands above the form stays, or the field would jump from under the reader's finger.
    all("form.search ~ [data-aside]").forEach(function (aside) { aside.hidden = wanted !== ""; });
    var count = Object.keys(found).length;
    status.textContent = !wanted ? "" : count ? status.dataset.found + " " + count : status.dataset.none;
  }

  form.addEventListener("submit", function (event) {
    event.preventDefault();
    var calls = Object.keys(found);
    var row = found[fold(input.value)] || (calls.length === 1 && found[calls[0]]);
    var link = row && row.querySelector("a.call");
    if (link) location.href = link.href;
    else input.blur();
  });
  input.addEventListener("input", narrow);
  // Going back to the page restores the field's text.
  window.addEventListener("pageshow", function () { if (input.value) narrow(); });
  form.hidden = false;
})();
