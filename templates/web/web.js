// Comforts only: every page works without this. Written for old phones' browsers too.
(function () {
  "use strict";

  function each(selector, act, within) {
    Array.prototype.forEach.call((within || document).querySelectorAll(selector), act);
  }

  // A form with `data-drop` takes files that are dropped anywhere on the page, and with it "send" goes off at once.
  // `data-largest` is its limit in bytes, and `data-too-large` what to say before a long upload is wasted.
  function fits(form) {
    var size = 0;
    each("input[type=file]", function (input) {
      Array.prototype.forEach.call(input.files, function (file) { size += file.size; });
    }, form);
    var isTooLarge = size > Number(form.getAttribute("data-largest"));
    var input = form.querySelector("input[type=file]");
    input.setCustomValidity(isTooLarge ? form.getAttribute("data-too-large") : "");
    return !isTooLarge || input.reportValidity();
  }

  function filesUnder(entry) {
    if (entry.isFile) {
      return new Promise(function (done, fail) { entry.file(done, fail); }).then(function (file) {
        // Under its path, as a chosen folder's files are sent.
        return [new File([file], entry.fullPath.slice(1))];
      });
    }
    var reader = entry.createReader();
    function rest(found) {
      return new Promise(reader.readEntries.bind(reader)).then(function (more) {
        return more.length ? rest(found.concat(more)) : filesIn(found);
      });
    }
    return rest([]);
  }

  function filesIn(entries) {
    return Promise.all(entries.map(filesUnder)).then(function (lists) { return [].concat.apply([], lists); });
  }

  function dropped(transfer) {
    var entries = Array.prototype.map.call(transfer.items || [], function (item) {
      return item.webkitGetAsEntry && item.webkitGetAsEntry();
    }).filter(Boolean);
    var hasFolder = entries.some(function (entry) { return entry.isDirectory; });
    return hasFolder ? filesIn(entries) : Promise.resolve(Array.prototype.slice.call(transfer.files));
  }

  each("form[data-largest]", function (form) {
    form.addEventListener("change", function () { fits(form); });
  });

  var target = document.querySelector("form[data-drop]");
  if (target && window.Promise && window.DataTransfer) {
    document.addEventListener("dragover", function (event) { event.preventDefault(); target.classList.add("over"); });
    document.addEventListener("dragleave", function () { target.classList.remove("over"); });
    document.addEventListener("drop", function (event) {
      if (!event.dataTransfer.files.length) return;
      event.preventDefault();
      target.classList.remove("over");
      dropped(event.dataTransfer).then(function (files) {
        var gathered = new DataTransfer();
        var input = target.querySelector("input[type=file]");
        var goesAtOnce = target.getAttribute("data-drop") === "send";
        var earlier = goesAtOnce ? [] : Array.prototype.slice.call(input.files);
        earlier.concat(files).forEach(function (file) { gathered.items.add(file); });
        input.files = gathered.files;
        if (fits(target) && goesAtOnce && target.reportValidity()) target.submit();
      });
    });
  }

  // Enter in such a field presses the button that it names, and not its form's first.
  each("input[data-enter]", function (input) {
    input.addEventListener("keydown", function (event) {
      if (event.key !== "Enter") return;
      event.preventDefault();
      document.getElementById(input.getAttribute("data-enter")).click();
    });
  });

  // A second click on a slow line must not send a form twice.
  each("form[method=post]", function (form) {
    var sentAt = 0;
    var sentBy = null;
    form.addEventListener("submit", function (event) {
      var isNextDownload = event.submitter !== sentBy && sentBy && sentBy.name === "download";
      if (Date.now() - sentAt < 1500 && !isNextDownload) return event.preventDefault();
      sentAt = Date.now();
      sentBy = event.submitter;
    });
  });
})();
