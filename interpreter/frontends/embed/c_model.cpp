// forecastle/model.h, on top of the C++ class.
#include <algorithm>
#include <atomic>
#include <deque>
#include <optional>

#include "base/diagnostic.hpp"
#include "base/numbers.hpp"
#include "forecastle/model.h"
#include "forecastle/model.hpp"

struct fc_model {
  forecastle::ModelOptions options;
  std::optional<forecastle::Model> model;
  std::atomic<bool> is_loaded = false;  ///< atomic, since the thread that cancels reads it

  /// What the latest call handed out.
  struct Results {
    std::deque<std::string> texts;
    std::vector<const char*> labels;
    std::vector<double> values;
    std::vector<fc_diagnostic> diagnostics;

    const char* keep(std::string text) { return texts.emplace_back(std::move(text)).c_str(); }
  } results;
};

namespace forecastle::frontends {
namespace {

using Results = fc_model::Results;

template <class Value>
Value* given(Value* pointer, std::size_t count = 1) {
  if (pointer == nullptr && count > 0) throw std::invalid_argument("a required pointer is NULL");
  return pointer;
}

void keep_diagnostics(Results& results, const std::vector<Diagnostic>& diagnostics) {
  for (const Diagnostic& one : diagnostics) {
    results.diagnostics.push_back({base::name_of(one.severity), results.keep(one.place.file),
                                   one.place.line, one.place.column, results.keep(one.message),
                                   results.keep(one.hint), results.keep(to_text(one))});
  }
}

/// Runs `work`, and turns its exceptions into a status. The previous call's results are released
/// only at the end, since this call's arguments may point into them.
template <class Work>
fc_status guarded(fc_model* self, const Work& work) noexcept {
  if (self == nullptr) return FC_MISUSE;
  try {
    Results results;
    fc_status status = FC_OK;
    try {
      work(results);
    } catch (const ModelError& error) {
      keep_diagnostics(results, error.diagnostics);
      status = FC_FAULT;
    } catch (const Cancelled&) {
      status = FC_CANCELLED;
    } catch (const std::exception& error) {
      keep_diagnostics(results, {{.message = error.what()}});
      status = dynamic_cast<const std::invalid_argument*>(&error) != nullptr ? FC_MISUSE : FC_FAULT;
    }
    self->results = std::move(results);
    return status;
  } catch (...) {
    self->results.diagnostics.clear();
    return FC_FAULT;
  }
}

template <class Work>
fc_status before_loading(fc_model* self, const Work& work) noexcept {
  return guarded(self, [&](Results& /*results*/) {
    if (self->model) throw std::invalid_argument("the model is loaded already");
    work(self->options);
    self->is_loaded = self->model.has_value();
  });
}

template <class Work>
fc_status after_loading(fc_model* self, const Work& work) noexcept {
  return guarded(self, [&](Results& results) {
    if (!self->model) throw std::invalid_argument("no model is loaded");
    work(*self->model, results);
    keep_diagnostics(results, self->model->diagnostics());
  });
}

std::function<void(std::string_view)> listening(fc_listener listener, void* user) {
  if (listener == nullptr) return {};
  return [=](std::string_view text) { listener(user, std::string(text).c_str()); };
}

}  // namespace
}  // namespace forecastle::frontends

using namespace forecastle;

fc_model* fc_model_new() {
  try {
    return new fc_model;
  } catch (const std::bad_alloc&) {
    return nullptr;
  }
}

void fc_model_free(fc_model* model) { delete model; }

fc_status fc_model_add_library(fc_model* model, const fc_library* library) {
  return frontends::before_loading(model, [&](ModelOptions& options) {
    options.libraries.push_back(frontends::given(library));
  });
}

fc_status fc_model_add_library_file(fc_model* model, const char* path) {
  return frontends::before_loading(model, [&](ModelOptions& options) {
    options.library_files.emplace_back(frontends::given(path));
  });
}

fc_status fc_model_add_procedure(fc_model* model, const fc_procedure* procedure) {
  return frontends::before_loading(model, [&](ModelOptions& options) {
    const fc_procedure own = *frontends::given(procedure);
    const std::span formals(frontends::given(own.formals, own.formal_count), own.formal_count);
    options.callbacks.push_back({frontends::given(own.name),
                                 {formals.begin(), formals.end()},
                                 [run = frontends::given(own.run), own](fc_call call) {
                                   call.context = own.context;
                                   run(&call);
                                 }});
  });
}

fc_status fc_model_use_solver(fc_model* model, const char* name) {
  return frontends::before_loading(
      model, [&](ModelOptions& options) { options.solver = frontends::given(name); });
}

fc_status fc_model_forbid(fc_model* model, unsigned powers) {
  return frontends::before_loading(model, [&](ModelOptions& options) {
    if ((powers & FC_NATIVE_CODE) != 0) options.allows_native_code = false;
    if ((powers & FC_WRITING) != 0) options.allows_writing = false;
    if ((powers & FC_READING) != 0) options.allows_reading = false;
  });
}

fc_status fc_model_listen(fc_model* model, fc_listener output, fc_listener log, void* user) {
  return frontends::before_loading(model, [&](ModelOptions& options) {
    options.on_output = frontends::listening(output, user);
    options.on_log = frontends::listening(log, user);
  });
}

fc_status fc_model_load_file(fc_model* model, const char* path) {
  return frontends::before_loading(model, [&](const ModelOptions& options) {
    model->model = Model::from_file(frontends::given(path), options);
  });
}

fc_status fc_model_load_text(fc_model* model, const char* text, const char* folder) {
  return frontends::before_loading(model, [&](const ModelOptions& options) {
    model->model =
        Model::from_text(frontends::given(text), options, folder != nullptr ? folder : "");
  });
}

fc_status fc_model_set_number(fc_model* model, const char* name, double value) {
  return frontends::after_loading(model, [&](Model& loaded, frontends::Results&) {
    loaded.set_number(frontends::given(name), value);
  });
}

fc_status fc_model_set_text(fc_model* model, const char* name, const char* text) {
  return frontends::after_loading(model, [&](Model& loaded, frontends::Results&) {
    loaded.set_text(frontends::given(name), frontends::given(text));
  });
}

fc_status fc_model_set_elements(fc_model* model, const char* name, const char* const* labels,
                                size_t count) {
  return frontends::after_loading(model, [&](Model& loaded, frontends::Results&) {
    std::vector<std::string> copies;
    for (const char* label : std::span(frontends::given(labels, count), count))
      copies.emplace_back(frontends::given(label));
    loaded.set_elements(frontends::given(name), copies);
  });
}

fc_status fc_model_set_values(fc_model* model, const char* name, const double* values,
                              size_t count) {
  return frontends::after_loading(model, [&](Model& loaded, frontends::Results&) {
    loaded.set_values(frontends::given(name), {frontends::given(values, count), count});
  });
}

fc_status fc_model_set_entries(fc_model* model, const char* name, const fc_entries* entries) {
  return frontends::after_loading(model, [&](Model& loaded, frontends::Results&) {
    const auto [count, rank, keys, values] = *frontends::given(entries);
    std::vector<Column> columns;
    for (std::size_t d = 0; d < rank; ++d) columns.push_back({"key " + std::to_string(d + 1)});
    for (std::size_t k = 0; k < count * rank; ++k)
      columns[k % rank].labels.emplace_back(frontends::given(frontends::given(keys)[k]));
    columns.push_back({frontends::given(name), {frontends::given(values, count), values + count}});
    loaded.set_table(name, std::move(columns));
  });
}

fc_status fc_model_run(fc_model* model, const char* procedure) {
  return frontends::after_loading(model, [&](Model& loaded, frontends::Results&) {
    loaded.run(procedure != nullptr ? procedure : "");
  });
}

void fc_model_cancel(fc_model* model) {
  if (model != nullptr && model->is_loaded) model->model->cancel();
}

fc_status fc_model_get_number(fc_model* model, const char* name, double* value) {
  return frontends::after_loading(model, [&](Model& loaded, frontends::Results&) {
    *frontends::given(value) = loaded.number(frontends::given(name));
  });
}

fc_status fc_model_get_text(fc_model* model, const char* name, const char** text) {
  return frontends::after_loading(model, [&](Model& loaded, frontends::Results& results) {
    *frontends::given(text) = results.keep(loaded.text(frontends::given(name)));
  });
}

fc_status fc_model_get_elements(fc_model* model, const char* name, const char* const** labels,
                                size_t* count) {
  return frontends::after_loading(model, [&](Model& loaded, frontends::Results& results) {
    for (std::string& label : loaded.elements(frontends::given(name)))
      results.labels.push_back(results.keep(std::move(label)));
    *frontends::given(count) = results.labels.size();
    *frontends::given(labels) = results.labels.data();
  });
}

fc_status fc_model_get_values(fc_model* model, const char* name, const double** values,
                              size_t* count) {
  return frontends::after_loading(model, [&](Model& loaded, frontends::Results& results) {
    results.values = loaded.values(frontends::given(name));
    *frontends::given(count) = results.values.size();
    *frontends::given(values) = results.values.data();
  });
}

fc_status fc_model_get_entries(fc_model* model, const char* name, fc_entries* entries) {
  return frontends::after_loading(model, [&](Model& loaded, frontends::Results& results) {
    std::vector<Column> keys = loaded.table(frontends::given(name), Model::Rows::without_defaults);
    if (!keys.back().labels.empty())
      throw std::invalid_argument(
          "entries are available only for an identifier that holds numbers");
    results.values = std::move(keys.back().numbers);
    keys.pop_back();
    for (std::size_t row = 0; row < results.values.size(); ++row) {
      for (const Column& key : keys)
        results.labels.push_back(
            results.keep(key.labels.empty() ? base::exact_text(key.numbers[row]) : key.label(row)));
    }
    *frontends::given(entries) = {results.values.size(), keys.size(), results.labels.data(),
                                  results.values.data()};
  });
}

const fc_diagnostic* fc_model_diagnostic(const fc_model* model, size_t number) {
  return model != nullptr && number < model->results.diagnostics.size()
             ? &model->results.diagnostics[number]
             : nullptr;
}
